; A second definition at the top level acts as an assignment, for standard names too.
(define (show item) (write item) (newline))
(define (answer) 1)
(define (ask) (answer))
(show (ask))
(define (answer) 2)
(show (ask))

(define old-length length)
(define (length items) (+ 100 (old-length items)))
(show (length '(1 2)))

(define (backwards) (reverse '(1 2)))
(show (backwards))
(define (reverse items) 'mine)
(show (backwards))

; The library keeps its own.
(define (cons a b) 'broken)
(show (map - '(1 2)))

(define-syntax twice (syntax-rules () ((_ x) (* 2 x))))
(show (twice 4))
(define-syntax twice (syntax-rules () ((_ x) (list x x))))
(show (twice 4))
(define (twice n) (if (= n 0) 'procedure (twice (- n 1))))
(show (twice 4))
