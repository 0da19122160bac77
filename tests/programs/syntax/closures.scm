; Each way in which a procedure reaches the variables around it.
(import (scheme base) (scheme write))
(define (show . items) (write items) (newline))

(define (escaping-pair base)
  (define (ping n) (if (= n 0) (list base ping pong) (pong (- n 1))))
  (define (pong n) (if (= n 0) (list 'pong) (car (list (ping (- n 1))))))
  (let ((result (ping 4))) (list (car result) (eq? (cadr result) ping) (eq? (list-ref result 2) pong))))
(show (escaping-pair 'base))

(define (many a b c d e f g h i)
  (define (left n) (if (= n 0) (list a b c d) (cons 'left (right (- n 1)))))
  (define (right n) (if (= n 0) (list e f g h i) (map (lambda (x) x) (apply whole (list n)))))
  (define (whole n) (cons a (left n)))
  (list (left 2) (right 0)))
(show (many 1 2 3 4 5 6 7 8 9))

(define (lifted-from-closure k)
  (define (walk tree) (if (pair? tree) (map (lambda (branch) (walk branch)) tree) (* k tree)))
  (walk '(1 (2 3))))
(show (lifted-from-closure 10))

(define (block-in-closure step)
  (define total 0)
  (define (run n) (when (> n 0) (set! total (+ total step)) (run (- n 1))))
  (for-each (lambda (n) (run n)) '(1 2))
  total)
(show (block-in-closure 5))

(show (map (lambda (thunk) (thunk))
           (do ((i 0 (+ i 1)) (all '() (cons (lambda () (set! i (* i 10)) i) all))) ((= i 3) all))))

(define (stream)
  (define ones (cons 1 (lambda () ones)))
  (eq? ones ((cdr ones))))
(show (stream))
