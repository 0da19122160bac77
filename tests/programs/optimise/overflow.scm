; Arithmetic leaves its fixnum version at every kind of operation, and carries on exactly.
(import (scheme base) (scheme write))

(define (show . items) (write items) (newline))
(define greatest 4611686018427387903)
(define least -4611686018427387904)

(define (iterate step n x)
  (if (= n 0) x (iterate step (- n 1) (step x))))

(show (iterate (lambda (x) (+ x 1)) 3 (- greatest 1))
      (iterate (lambda (x) (- x 1)) 3 (+ least 1))
      (iterate (lambda (x) (- x least)) 2 -1)
      (iterate (lambda (x) (+ x x)) 64 1)
      (iterate (lambda (x) (- 0 x)) 1 least)
      (iterate (lambda (x) (* x -3)) 41 1)
      (iterate (lambda (x) (quotient x -1)) 1 least))

(define (divisions xs divisor)
  (if (null? xs)
      '()
      (let ((x (car xs)))
        (cons (list (quotient x divisor) (remainder x divisor) (modulo x divisor)
                    (quotient x 8) (remainder x 8) (modulo x 8))
              (divisions (cdr xs) divisor)))))

(show (divisions (list 13 -13 least (* 2 greatest) -13.0) 5))
(show (divisions (list 13 -13) -5))

(define (sum xs total)
  (if (null? xs) total (sum (cdr xs) (+ total (car xs)))))

(show (sum (list 1 greatest -5) 0) (sum '(1 1/2 2) 0) (sum '(1 0.5 2) 0))

;; Comparing as doubles would make these equal.
(define (count-below limit xs)
  (cond ((null? xs) 0)
        ((< (* 1.0 (car xs)) limit) (+ 1 (count-below limit (cdr xs))))
        (else (count-below limit (cdr xs)))))

(show (count-below 9007199254740993 '(9007199254740992.0 1 1e300)))
