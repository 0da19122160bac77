; RUN: opt --passes=lower-to-heap,simplify
; Neither the pairs nor the box of the assigned variable are allocated.
(import (scheme base))
(define (f x y)
  (let ((p (if x (cons x y) (cons y 0)))
        (seen #f))
    (when (cdr p) (set! seen (car p)))
    seen))
(f 1 2)
