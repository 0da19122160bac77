; A built-in procedure that fails under map is blamed where the program names it.
(define (keys entries) (map car entries))
(write (keys '((a . 1) (b . 2))))
(newline)
(keys '((a . 1) b))
