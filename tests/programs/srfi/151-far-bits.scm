;;; Shifts, indices and fields that reach beyond any integer that fits in memory.

(import (scheme base) (scheme write) (srfi 151))
(include "../r7rs/support/check.scm")

(define (check-all far)
  (check ((map (lambda (n) (arithmetic-shift n (- far))) (list -5 5 0 far (- far))) (-1 0 0 0 -1))
         ((arithmetic-shift 0 far) 0)
         ((list (bit-set? far 5) (copy-bit far -5 #t) (bit-swap 1 far 5)) (#f -5 5))
         ((list (bit-field 5 1 far) (bit-field -5 far (+ far 2))) (2 3))
         ((map (lambda (n) (bit-field-any? n 3 far)) '(-1 7 8)) (#t #f #t))
         ((map (lambda (n) (bit-field-every? n 3 far)) '(-8 -9 5)) (#t #f #f))
         ((list (bit-field-set -8 1 far) (bit-field-clear 7 1 far)) (-2 1))
         ((list (bit-field-replace -1 -3 1 far) (bit-field-replace-same -1 -6 1 far)) (-5 -5))
         ((list (bit-field-rotate 6 -1 0 far) (bit-field-rotate -7 1 0 far)) (3 -13))
         ((list (bit-field-reverse 1 1 far) (bit-field-reverse -2 1 far)) (1 -2)))
  (check-fails (arithmetic-shift 1 far) (copy-bit far 0 #t) (bit-field -1 0 far)
               (bit-field-set 0 0 far) (bit-field-rotate 1 -1 0 far) (bit-field-reverse 1 0 far)))

(check-all (expt 10 11))
(check-all (expt 10 30))

(report)
