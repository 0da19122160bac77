; A built-in procedure that is a value in one place only is blamed there.
(define (total numbers) (apply + numbers))
(write (total '(1 2 3)))
(newline)
(total '(1 two))
