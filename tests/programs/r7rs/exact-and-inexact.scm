;;; Conversions round once and comparisons never do, at any size.
(import (scheme base) (scheme char) (scheme inexact) (scheme write) (hrac extras))
(include "support/check.scm")

(define (power n) (expt 2 n))
(define (rounded q) (exact (inexact q)))
(define huge (expt 10 400))

;; A bit far below a tie decides it.
(check
 ((- (rounded (+ (power 128) (power 75) (power 63))) (power 128) (power 76)) 0)
 ((- (rounded (+ (power 128) (power 75))) (power 128)) 0)
 ((- (rounded (+ (power 900) (power 847) 1)) (power 900) (power 848)) 0)
 ((+ (rounded (- 0 (power 128) (power 75) 1/3)) (power 128) (power 76)) 0)
 ((+ 0.0 (+ (power 128) (power 75) 1)) 3.4028236692093854e38)
 ((string->number "#i340282366920938501242306470388929921025") 3.4028236692093854e38)
 ((inexact (power -1075)) 0.0)
 ((inexact (+ (power -1075) (power -2000))) 5e-324)
 ((inexact (- (power 1024) (power 970) 1)) 1.7976931348623157e308)
 ((inexact (- (power 1024) (power 970))) +inf.0)
 ((inexact (/ (+ huge 1) (* 3 huge))) 0.3333333333333333)
 ((exact -0.375) -3/8)
 ((= (exact 5e-324) (power -1074)) #t))

(check
 ((= 9007199254740993 9007199254740992.0) #f)
 ((< 9007199254740992.0 9007199254740993) #t)
 ((< 1e308 huge +inf.0) #t)
 ((< -inf.0 (- huge) (/ -1 huge) -0.0 (/ huge) 5e-324) #t)
 ((< 0.3333333333333333 1/3 0.33333333333333337) #t)
 ((< (/ huge (+ huge 1)) (/ (+ huge 1) (+ huge 2)) 1.0) #t)
 ((list (< huge +nan.0) (= huge +nan.0) (nan? huge)) (#f #f #f)))

(check
 ((sqrt 2907311992619572042) 1705084159.981428)
 ((sqrt 4492029086853136637) 2119440748.6063716)
 ((sqrt 27/25) 1.0392304845413263)
 ((sqrt 41/10) 2.024845673131659)
 ((- (* 3 (sqrt (/ (square (+ huge 1)) 9))) huge) 1)
 ((atan huge huge) 0.7853981633974483)
 ((modulo (+ huge 1) 7.0) 5.0)
 ((remainder 9007199254740993 2.0) 1.0)
 ((floor-quotient -7.0 2) -4.0))

;; These look at little of their operands.
(check
 ((map even? (list huge (+ huge 1) (- huge) (- 1 huge))) (#t #f #t #f))
 ((map (lambda (d) (modulo (- -5 huge) d)) '(1 2 8 -8 3)) (0 1 3 -5 0))
 ((map (lambda (d) (remainder (- -5 huge) d)) '(1 2 8 -8 3)) (0 -1 -5 -5 0))
 ((list (quotient -5 huge) (remainder -5 huge) (- (modulo -5 huge) huge)) (0 -5 -5))
 ((map (lambda (n) (floor-quotient n huge)) (list -1 (- huge) (- -1 huge) huge)) (-1 -1 -2 1))
 ((bitwise-and (- -5 huge) 255) 251)
 ((map integer-length (list (power 64) (- (power 64)) (- -1 (power 64)))) (65 64 65))
 ((map (lambda (n) (arithmetic-shift n -128)) (list (- (power 129)) (- -1 (power 129)))) (-2 -3))
 ((arithmetic-shift (- huge) (- huge)) -1)
 ((- (+ (power 62) 1) 2) 4611686018427387903)
 ((expt -2/3 -3) -27/8))

(check
 ((map string->number '("i" "3@" "1+2" "#e1e100001" "1/0" "")) (#f #f #f #f #f #f))
 ((map number->string '(1e21 -5e-324 1.5e300)) ("1.0e21" "-5.0e-324" "1.5e300"))
 ((number->string -0.0 2) "#i-0")
 ((string-ci=? "Straße" "STRASSE" "strasse") #t)
 ((list (string-ci<? "aß" "ast") (string-ci<? "as" "Aß") (string-ci>? "_" "A")) (#t #t #f))
 ((string-foldcase "ΟΔΟΣ ꭰ") "οδοσ Ꭰ")
 ((digit-value #\x11f55) 5))

(report)
