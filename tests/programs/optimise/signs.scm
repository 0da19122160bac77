;; The optimiser takes a root to be real only where it is: each of these is complex on some trip.
(import (scheme base) (scheme inexact) (scheme write))

(define-syntax try
  (syntax-rules ()
    ((_ (x start step) expression)
     (do ((x start step) (trips 0 (+ trips 1)) (roots '() (cons (* 2.0 (sqrt expression)) roots)))
         ((= trips 3) (write (reverse roots)) (newline))))))

(try (x 1.0 (- x 1.0)) x)
(try (x 1.0 (* x -4.0)) (* x 1.0))
(try (x 0.0 (- x)) (/ 1.0 x))
(try (x 4.0 (sqrt (- x))) (* x x))
(try (x 1 (- x 1)) (+ x 0.0))
(try (x 1/4 (- x 1/4)) (/ x 4))
(try (x -4.0 x) (if (< x (/ 0.0 0.0)) 0.0 x))
(try (x -4.0 x) (if (> x 0) 0.0 x))
(try (x -4.0 (+ x 4.0)) (if (<= x 0.0) x 1.0))
