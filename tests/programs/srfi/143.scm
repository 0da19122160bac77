;;; SRFI 143.

(import (scheme base) (scheme write) (srfi 143))
(include "../r7rs/support/check.scm")

(check ((= (expt 2 (- fx-width 1)) (- fx-least) (+ fx-greatest 1)) #t)
       ((map fixnum? (list fx-least fx-greatest (+ fx-greatest 1) 1.)) (#t #t #f #f))
       ((map (lambda (test) (test 1 1 2)) (list fx=? fx<? fx>? fx<=? fx>=?)) (#f #f #f #t #f))
       ((map (lambda (test) (test -3)) (list fxzero? fxpositive? fxnegative? fxodd? fxeven?))
        (#f #f #t #t #f))
       ((map (lambda (combine) (combine -7 2))
             (list fx+ fx- fx* fxquotient fxremainder fxmax fxmin fxand fxior fxxor
                   fxarithmetic-shift fxarithmetic-shift-left fxarithmetic-shift-right))
        (-5 -9 -14 -3 -1 2 -7 0 -5 -5 -28 -28 -2))
       ((map (lambda (operate) (operate -6))
             (list fxneg fxabs fxsquare fxnot fxbit-count fxlength fxfirst-set-bit fxmax))
        (6 6 36 5 2 3 1 -6))
       ((list (fxand) (fxior 1 2 4 8 16) (fxarithmetic-shift fx-least -62)) (-1 31 -1))
       ((all-values (fxsqrt 11)) (3 2))
       ((all-values (fx+/carry fx-greatest fx-greatest 2)) (0 1))
       ((all-values (fx-/carry fx-least fx-greatest 1)) (0 -1))
       ((all-values (fx*/carry fx-least 4 3)) (3 -2))
       ((list (fxif 12 10 5) (fxbit-set? 2 4) (fxcopy-bit 0 4 #t)) (9 #t 5))
       ((list (fxbit-field 13 1 3) (fxbit-field-rotate 1 -1 0 4) (fxbit-field-reverse 1 0 3))
        (2 8 4)))

(check-fails (fx+ fx-greatest 1) (fx- fx-least 1) (fx* fx-least -1) (fxabs fx-least)
             (fxquotient fx-least -1) (fxremainder 1 0) (fx+ 1. 1) (fx=? 'a 'a) (fxsqrt -1)
             (fxarithmetic-shift 1 62) (fxarithmetic-shift-right 1 63) (fxcopy-bit 62 0 #t))

(report)
