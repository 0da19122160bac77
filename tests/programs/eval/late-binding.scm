;;; A name in evaluated code means what its environment binds when it is evaluated.  HRAC_GC_EVERY=8K
(import (scheme base) (scheme write) (scheme eval) (scheme repl) (support counter))
(include "../r7rs/support/check.scm")

;; The value of the last of FORMS, which are evaluated one at a time, or the message of their error.
(define (run-in environment forms)
  (guard (e (#t (error-object-message e)))
    (let loop ((forms forms))
      (let ((value (eval (car forms) environment)))
        (if (null? (cdr forms)) value (loop (cdr forms)))))))

(define (run . forms) (run-in (environment '(scheme base) '(hrac extras)) forms))

;; A later definition replaces a built-in procedure, even one whose calls are in line.
(check
 ((run '(define (area side) (square side)) '(define (square side) (list side)) '(area 3)) (3))
 ((run '(define (f x) (+ (car x) 1)) '(f '(1)) '(define car cdr) '(define + list) '(f '(1 . 2))) (2 1))
 ((run '(define (f) (call-with-values list (lambda (x) x))) '(define (call-with-values . all) 'mine) '(f))
  mine)
 ((run '(define (f) (map last '((1 2)))) '(define last car) '(f)) (1))
 ((run '(define car (let ((old car)) (lambda (x) (list (old x))))) '(car '(1))) (1))
 ((run '(define (f) (list nil (assert 1 2))) '(define nil 0) '(define assert +) '(f)) (0 3))
 ((run '(assert (= 1 2))) "assertion failed:")
 ((run-in (interaction-environment) '((define (f) nil) (define was (f)) (define nil 0) (list was (f))))
  (() 0))
 ((run '(square 3)) 9))

;; So it does for an assignment.
(check
 ((run '(define (reset!) (set! first 0)) '(define first 5) '(reset!) 'first) 0)
 ((run '(set! first 0)) "cannot assign to the built-in `first`; make it yours first: (define first first)")
 ((run '(set! missing-name 0)) "unbound variable `missing-name`"))

;; A later import replaces an import or a definition, and the other way round.
(check
 ((run '(define (f) (xcons 1 2)) '(import (srfi 1)) '(f)) (2 . 1))
 ((run '(define (f) (square 2)) '(define square list) '(import (scheme base)) '(f)) 4)
 ((run '(define (f) (next!)) '(import (support counter)) '(f) '(define (next!) 'mine) '(f)) mine)
 ((next!) 2)
 ((run '(define (f) total)
       '(define-library (sums) (export total add!) (import (scheme base))
          (begin (define total 0) (define (add! n) (set! total (+ total n)))))
       '(import (sums))
       '(add! 2)
       '(define before (f))
       '(define-library (sums) (export total) (import (scheme base)) (begin (define total 7)))
       '(import (sums))
       '(list before (f)))
  (2 7))
 ((eval '(fold + 0 '(1 2)) (environment '(scheme base) (list (string->symbol "srfi") 1))) 3))

;; Macros and libraries keep their own meanings.
(check
 ((run '(define (f) (case 1.5 ((1.5) `(,@'(1) 2)))) '(define eqv? #f) '(define append #f) '(f)) (1 2))
 ((run '(import (support counter)) '(define (f) (twice 4)) '(define double #f) '(define * #f) '(f)) 8)
 ((run '(define-library (heads) (export head) (import (scheme base)) (begin (define (head x) (car x))))
       '(import (heads))
       '(define car #f)
       '(head '(1)))
  1)
 ((run '(define-syntax ending (syntax-rules () ((_ x) (last x))))
       '(define (f last) (ending last))
       '(define last car)
       '(f '(1 2)))
  1)
 ((run '(define-library (ops) (export op) (import (scheme base))
          (begin (define-syntax op (syntax-rules (+) ((_ +) 'plus) ((_ other) 'other)))))
       '(import (ops))
       '(+ 1 2)
       '(op +))
  plus))

(report)
