(define (unused) '(1 +i))
(display "reached")
(+ 1 2+3i)
