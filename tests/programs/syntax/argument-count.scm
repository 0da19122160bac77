(define (one x) x)
(if (null? (command-line)) (one))
(one 1 2)
