;;; SRFI 64 with eval, and a group that an uncaught error leaves.  HRAC_GC_EVERY=64K

(import (scheme base) (scheme eval) (scheme write) (srfi 64))

(test-group-with-cleanup "eval"
  (test-eqv 7 (test-read-eval-string "(+ 3 4)"))
  (test-error (test-read-eval-string "(+ 3 4"))
  (test-error (test-read-eval-string "(+ 3 4) "))
  (test-error (test-read-eval-string ""))
  (test-error (test-read-eval-string "(if)"))
  (eval '(test-group "evaluated" (test-equal "list" '(1) (list 2)) (test-error (car 1)))
        (environment '(scheme base) '(srfi 64)))
  (error "stop")
  (display "cleaned up\n"))
