; Keeps all that it allocates, in pieces of the size that its input says.
(define size (read))
(define (forever n kept)
  (if (< n 0) kept (forever (+ n 1) (cons (make-vector size n) kept))))
(display "before")
(forever 0 '())
