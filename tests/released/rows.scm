(define (unused) (helper))
(define rows (map (lambda (n) (make-list 99 n)) (iota 2000)))
(length (iota 50000))
(if (null? (cdr (command-line))) (length rows) rows)
