; R7RS 6.14: the system interface.
; STATUS=3 HRAC_TEST_VARIABLE=set
(include "support/check.scm")

(check ((map string? (command-line)) (#t))
       ((get-environment-variable "HRAC_TEST_VARIABLE") "set")
       ((get-environment-variable "no such variable") #f)
       ((assoc "HRAC_TEST_VARIABLE" (get-environment-variables)) ("HRAC_TEST_VARIABLE" . "set"))
       ((and (inexact? (current-second)) (> (current-second) 1e9)) #t)
       ((map exact-integer? (list (current-jiffy) (jiffies-per-second))) (#t #t))
       ((car (memq 'r7rs (features))) r7rs))

(dynamic-wind list (lambda () (exit 3)) report)
