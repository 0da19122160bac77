; RUN: opt --passes=lower-to-heap,simplify,loops
; The first pair is made before the loop, and each later one extends the list.
; A call under two pairs stays a call.
(import (scheme base))
(define (copy xs)
  (if (pair? xs)
      (let ((x (car xs)))
        (cons x (copy (cdr xs))))
      '()))
(define (double xs)
  (if (pair? xs)
      (let ((x (car xs)))
        (cons x (cons x (double (cdr xs)))))
      '()))
(double (copy '(1)))
