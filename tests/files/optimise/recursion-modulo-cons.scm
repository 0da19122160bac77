; RUN: opt --passes=lower-to-heap,simplify,loops
; The first pairs are made before the loop, and each later one extends the list.
(import (scheme base))
(define (double xs)
  (if (pair? xs)
      (let ((x (car xs)))
        (cons x (cons x (double (cdr xs)))))
      '()))
(double '(1))
