(define (f) (define a (+ b 1)) (define b (f)) a)
(f)
