; Where the library has a quicker way for common arguments, it agrees with the general one.
; HRAC_GC_EVERY=64K
(import (scheme base) (scheme char) (scheme write) (srfi 1) (srfi 151))
(include "support/check.scm")

(define (failures test . lists)
  (let each ((lists lists) (chosen '()))
    (cond ((pair? lists) (append-map (lambda (item) (each (cdr lists) (cons item chosen))) (car lists)))
          ((apply test (reverse chosen)) '())
          (else (list (reverse chosen))))))

(define (signed numbers) (append numbers (map - numbers)))
(define (two-to count) (fold * 1 (make-list count 2)))

(define integers
  (signed (append-map (lambda (bits) (list (two-to bits) (- (two-to bits) 1) (quotient (two-to bits) 7)))
                      '(3 62 64 128 320 768 832))))

;; The definition of the simplest rational in an interval that is not below zero.
(define (simplest low high)
  (let ((whole (floor low)))
    (cond ((= whole low) whole)
          ((< whole (floor high)) (+ whole 1))
          (else (+ whole (/ (simplest (/ (- high whole)) (/ (- low whole)))))))))

(define (rationalizes? x tolerance)
  (let* ((size (abs (exact x)))
         (low (- size (abs (exact tolerance))))
         (best (if (positive? low) (simplest low (+ size (abs (exact tolerance)))) 0))
         (expected (if (negative? x) (- best) best)))
    (eqv? (rationalize x tolerance)
          (if (and (exact? x) (exact? tolerance)) expected (inexact expected)))))

(check ((failures rationalizes?
                  (signed '(.1 .25 .3 .75 1.5 3.141592653589793 1234.5678 9e14 1e15 1e30 1e-9 1e-300 22/7))
                  '(0 0. 1e-310 1e-17 1e-15 3e-16 1e-6 -.05 .25 .5 1/3 1/4 1e20))
        ())
       ((failures (lambda (n count) (= (arithmetic-shift n count) (floor (* n (expt 2 count)))))
                  integers
                  (signed '(0 1 61 62 63 64 65 128 831 900)))
        ())
       ((failures (lambda (n d)
                    (let ((rest (remainder n d)))
                      (and (= n (+ (* (quotient n d) d) rest))
                           (< (abs rest) (abs d))
                           (not (negative? (* rest n))))))
                  integers
                  integers)
        ())
       ((failures (lambda (a b)
                    (let ((sign (inexact (- a b))))
                      (equal? (list (< a b) (<= a b) (= a b)) (list (< sign 0) (<= sign 0) (= sign 0)))))
                  integers
                  integers)
        ())
       ((failures (lambda (count) (eqv? (expt 2 count) (two-to count))) (iota 70)) ())
       ((list (expt 2 61) (expt 2 62) (expt 2 -1) (expt 2 .5) (expt 2. 3))
        (2305843009213693952 4611686018427387904 1/2 1.4142135623730951 8.))
       ((failures (lambda (count) (equal? (apply list (iota count)) (iota count))) (iota 9)) ())
       ((map (lambda (change) (string-map change "@AZ[`az{"))
             (list char-upcase char-downcase char-foldcase))
        ("@AZ[`AZ{" "@az[`az{" "@az[`az{")))

(check-fails (apply + '(1 . 2)) (apply + '(1 2 3 4 . 5)) (apply + '(1 2 3 4 5 6 . 7))
             (apply + (circular-list 1 2)) (apply car '(1 2)) (rationalize +nan.0 'a))
(report)
