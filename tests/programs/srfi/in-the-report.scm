;;; The SRFIs that R7RS has taken over, and SRFI 8.  HRAC_GC_EVERY=256

(import (except (scheme base)
                open-input-string open-output-string get-output-string define-record-type
                let-values let*-values error make-parameter parameterize case else =>)
        (scheme write)
        (srfi 6) (srfi 8) (srfi 9) (srfi 11) (srfi 16) (srfi 23) (srfi 39) (srfi 87) (srfi 98))
(include "../r7rs/support/check.scm")

(define-record-type point (make-point y x) point? (x point-x set-point-x!) (y point-y) (z point-z))

(define arity (case-lambda (() 0) ((a) 1) ((a b . rest) rest)))
(define doubled (make-parameter 1 (lambda (n) (* n 2))))
(define plain (make-parameter 'outer))

(check
 ((read-line (open-input-string "a\nb")) "a")
 ((let ((port (open-output-string)))
    (write 'a port)
    (let ((before (get-output-string port)))
      (write "b" port)
      (list before (get-output-string port))))
  ("a" "a\"b\""))
 ((list (receive (a b) (values 1 2) b) (receive (a . b) (values 1 2) b) (receive a (values) a))
  (2 (2) ()))
 ((let ((point (make-point 1 2)))
    (set-point-x! point (+ (point-x point) 1))
    (list (point-x point) (point-y point) (point? point) (vector? point) (point? 1)))
  (3 1 #t #f #f))
 ((let ((a 0)) (let-values (((a . b) (values 1 2)) (c (values a))) (list a b c))) (1 (2) (0)))
 ((let*-values (((a b) (values 1 2)) ((a) (+ a b))) a) 3)
 ((list (arity) (arity 1) (arity 1 2 3)) (0 1 (3)))
 ((guard (condition (else (cons (error-object-message condition)
                                (error-object-irritants condition))))
    (error "why" 1 2))
  ("why" 1 2))
 ((list (parameterize ((doubled 5) (plain (doubled))) (list (doubled) (plain))) (doubled))
  ((10 2) 2))
 ((list (parameterize ((doubled 5)) (doubled 6) (doubled)) (doubled)) (12 2))
 ((parameterize ((current-input-port (open-input-string "a")))
    (current-input-port (open-input-string "b"))
    (read-char))
  #\b)
 ((list (case 1 ((1) => -) (else 0)) (case 2 ((1) 0) (else => list))) (-1 (2)))
 ((get-environment-variable "HRAC_NO_SUCH_VARIABLE") #f)
 ((let ((entry (car (get-environment-variables))))
    (equal? (get-environment-variable (car entry)) (cdr entry)))
  #t))

(check-fails
 (open-input-string 1) (receive (a) (values 1 2) a) (point-z 1) (let-values (((a b) 1)) a)
 ((case-lambda ((a) a))) (get-environment-variable 'a))

(report)
