;;; In a program without an import, compiled code sees what evaluated code binds.  HRAC_GC_EVERY=8K
(define (show . items) (write items) (newline))
(define (ending word) (last word))
(define (head items) (car items))

(show (ending '(1 2)) (head '(1 2)) (map square '(3)))
(eval '(define (evaluated-ending word) (last word)))
(eval '(define (last word) (string-ref word 2)))
(eval '(define square list))
(show (ending "abc") (eval '(evaluated-ending "abc")) (map square '(3)))

(eval '(define car cdr))
(show (head '(1 2)) (cadr '(1 2)))
(eval '(set! car length))
(show (head '(1 2)))

(eval '(import (only (scheme base) car) (srfi 1)))
(show (head '(1 2)) (ending '(1 2)) (xcons 1 2) (delete 2.0 '(1 2) =))
