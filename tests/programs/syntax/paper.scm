#lang racket
; The paper's language, and the habits of programs in its field.
(define (or a b) (if a 'first 'second))
(define (append front back) (if (null? front) back (cons 'mine (append (cdr front) back))))
(let x <- (cons 1 nil) in
  (let x ← (cons 2 x) in
    (let ([empty ()])
      (list x empty (eq? "same" "same") (or #f 1) (append x '(3)) `(,@x 3)))))
