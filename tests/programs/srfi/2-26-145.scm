;;; SRFIs 2, 26 and 145.

(import (scheme base) (scheme write) (srfi 2) (srfi 26) (srfi 145))
(include "../r7rs/support/check.scm")

(define (never) (error "evaluated"))

(define (calls-made make)
  (let* ((count 0)
         (procedure (make (lambda () (set! count (+ count 1)) count))))
    (list count (procedure 'a) (procedure 'b))))

(check
 ((and-let* ()) #t)
 ((and-let* () (define a 1) a) 1)
 ((list (and-let* ((a 1))) (and-let* ((2))) (let ((a 3)) (and-let* (a)))) (1 2 3))
 ((and-let* ((a 1) ((odd? a)) a (a (+ a 1))) (define b a) (list a b)) (2 2))
 ((list (and-let* ((a #f) ((never)))) (and-let* ((#f)) (never))) (#f #f))
 ((let ((a #f)) (and-let* (a) (never))) #f)
 ((let ((a 1)) (and-let* (a) (set! a 2)) a) 2)
 ((all-values (and-let* ((1)) (values 1 2))) (1 2))

 (((cut list)) ())
 (((cut list 1 <> 3 <>) 2 4) (1 2 3 4))
 (((cut <> 1 <...>) list 2 3) (1 2 3))
 (((cute list <...>)) ())
 (((cute <> <> 2 <...>) list 1 3) (1 2 3))
 ((let ((slot 1) (rest 2) (value 3)) ((cute list slot rest value <> <...>) 4 5)) (1 2 3 4 5))
 ((let ((<> 1)) ((cut list <>))) (1))
 ((calls-made (lambda (next) (cut cons (next) <>))) (0 (1 . a) (2 . b)))
 ((calls-made (lambda (next) (cute cons (next) <>))) (1 (1 . a) (1 . b)))

 ((assume 1 (never)) 1)
 ((guard (condition (else (error-object-irritants condition))) (assume (odd? 2) "why" (+ 1 2)))
  ((odd? 2) "why" 3)))

(check-fails ((cut list <>)) ((cute list 1) 2) (assume #f))

(report)
