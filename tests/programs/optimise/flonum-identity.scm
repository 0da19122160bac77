; A flonum that is kept unboxed on the way is still one object.
(import (scheme base) (scheme write))

(define (advance x n)
  (if (= n 0) x (advance (+ x 1.0) (- n 1))))

(define (twice x n)
  (let loop ((a x) (b x) (n n))
    (if (= n 0)
        (list a b)
        (let ((next (* a 2.0)))
          (loop next (if (even? n) (* a 2.0) next) (- n 1))))))

(define (same? items) (eq? (car items) (cadr items)))

(define start (advance 0.5 1))
(write (list (eq? start (advance start 0))
             (advance start 2)
             (same? (twice start 0))
             (same? (twice start 3))
             (twice start 3)))
(newline)
