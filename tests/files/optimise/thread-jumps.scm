; RUN: opt --passes=lower-to-heap,simplify
; No boolean is made: each test jumps straight to its outcome.
(import (scheme base))
(define (f x y)
  (let ((both (and (pair? x) (null? y))))
    (if both (car x) 0)))
(f 1 2)
