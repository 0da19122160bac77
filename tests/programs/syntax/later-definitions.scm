;;; A later definition of a keyword's name does not capture the uses before it.
(define (early x) (when (> x 0) (display "positive ") x))
(define (as-value) (map unless '(1 2)))
(define (checked x) (assert x "with a message" x))

(define (when a b) (list 'procedure a b))
(define (unless x) (- x))
(define (assert . arguments) arguments)
(define (late x) (when x x))

(list (early 1) (late 2) (as-value) (checked 3))
