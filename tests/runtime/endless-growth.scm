; Keeps all that it allocates, in pieces of the size that its input says. The end depends on the
; input too, or the compiler would see that nothing kept is ever used.
(define size (read))
(define (forever n kept)
  (if (= n size) kept (forever (+ n 1) (cons (make-vector size n) kept))))
(display "before")
(forever (+ size 1) '())
