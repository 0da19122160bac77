;;; Signed zeros, infinities, and results at the ends of the doubles or past the limit of size.

(import (scheme base) (scheme complex) (scheme inexact) (scheme write))
(include "support/check.scm")

(define far (expt 10 30))

(define (close? actual expected)
  (<= (magnitude (- actual expected)) (* 1e-8 (magnitude expected))))

(define (refusal thunk)
  (guard (condition ((error-object? condition) (error-object-message condition)))
    (thunk)))

;; Signed zeros
(check ((map angle '(-0.0 0.0 -inf.0 +nan.0)) (3.141592653589793 0 3.141592653589793 +nan.0))
       ((list (expt -0.0 (+ far 1)) (expt -0.0 far) (expt -0.0 (- -1 far))) (-0.0 0.0 -inf.0))
       ((map numerator '(-0.0 0.0 -0.5)) (-0.0 0.0 -1.0)))

;; Powers that overflow or underflow
(check ((map zero? (list (expt 3.0+4.0i -500) (expt 1e200+1e200i -2) (expt +inf.0+1.0i -2)))
        (#t #t #t))
       ((map zero? (list (expt 0.5+0.5i far) (expt 1.0+1.0i (- far)))) (#t #t))
       ((expt 3.0+4.0i 500) +inf.0-inf.0i)
       ((expt 1e200+1e200i 2) 0.0+inf.0i)
       ((expt 1e-200+1e-200i -2) 0.0-inf.0i)
       ((infinite? (expt 0.0+0.0i -1)) #t)
       ((expt 1e200+1e200i 0) 1)
       ((expt 1e308+5e-324i 1) 1e308+5e-324i)
       ((= (expt 1.0+1.0i 2046) (make-rectangular 0 (- (expt 2 1023)))) #t)
       ((= (expt 1.0+1.0i -2148) (- (expt 2 -1074))) #t)
       ((close? (expt 3.0+4.0i -440) (inexact (expt 3+4i -440))) #t)
       ((close? (expt (expt 10 310) -1.0) 1e-310) #t))

;; Quotients whose steps would overflow or underflow
(check ((/ 1e308+1e308i 1e308+1e308i) 1.0+0.0i)
       ((/ 1e308+1e308i 1.0+1.0i) 1e308+0.0i)
       ((close? (/ 1.0+1.0i 1e308+1e308i) 1e-308) #t)
       ((close? (/ 5e-324+5e-324i 1e-323+5e-324i) 0.6+0.2i) #t)
       ((/ 1.0+1.0i +inf.0+inf.0i) 0.0+0.0i)
       ((/ 1.0-1.0i 0.0+0.0i) +inf.0-inf.0i)
       ((nan? (/ +inf.0+1.0i +inf.0+inf.0i)) #t))

;; Exact powers
(check ((list (expt +i (+ far 1)) (expt -i (- -1 far)) (expt +i far)) (+i +i 1))
       ((list (expt 1+i -4) (expt 3/5+4/5i 2) (expt -2/3 3) (expt 3/2 -2))
        (-1/4 -7/25+24/25i -8/27 4/9)))

(for-each (lambda (base power)
            (check ((refusal (lambda () (expt base power))) "expt: the result is too large")))
          (list 1+i 1+i 3/5+4/5i 1/2+1/2i +2i 3 3/1000000 1000000/3 far)
          (list 100000000000 (- far) 10000000000 far far 4000000000 1000000000 1000000000 50000000))

(report)
