; Prints a dot in every frame, so that the stack may well run out in the middle of a write.
(define (forever n)
  (display ".")
  (if (< n 0) 0 (quotient (forever (+ n 1)) (+ n 1))))
(display "before")
(forever 0)
