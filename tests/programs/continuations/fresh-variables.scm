;;; A second return from an operand binds new variables, even for the operands before it.

(import (scheme base) (scheme write))
(include "../r7rs/support/check.scm")

(define again #f)
(define (mark) (call/cc (lambda (k) (set! again k) 0)))
(define (one) (length (list again)))

;; The values of THUNK, whose call of mark returns twice.
(define (twice thunk)
  (let* ((results '()) (result (thunk)))
    (set! results (cons result results))
    (if (null? (cdr results)) (again 0) results)))

(define-syntax check-each
  (syntax-rules ()
    ((_ expression ...) (check ((twice (lambda () expression)) (2 2)) ...))))

(define (bump x n) (set! x (+ x 1)) x)

(check-each (let ((x (one)) (n (mark))) (set! x (+ x 1)) x)
            (let ((x 1) (y 0) (n (mark)) (z 0)) ((lambda () (set! x (+ x 1)))) (set! z x) z)
            ((lambda (x n) (set! x (+ x 1)) x) (one) (mark))
            ((lambda (x . n) (set! x (+ x 1)) x) 1 (mark))
            (let loop ((x (one)) (n (mark))) (set! x (+ x 1)) x)
            (do ((x 1) (n (mark))) (#t (set! x (+ x 1)) x))
            (let-values (((x y) (values 1 2)) ((n) (mark))) (set! x (+ x 1)) x)
            (bump (one) (mark)))

;; In let*, the variable exists before the next operand is evaluated.
(check ((twice (lambda () (let* ((x 1) (n (mark))) (set! x (+ x 1)) x))) (3 2)))

(report)
