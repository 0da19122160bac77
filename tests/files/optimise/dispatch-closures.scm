; RUN: opt --passes=lower-to-heap,simplify,dispatch-closures,types
; Two closures reach each call, so one test chooses between two direct calls.
(import (scheme base))
(define (twice f x) (f (f x)))
(twice (lambda (x) (cons x x)) 1)
(twice (lambda (x) (vector x)) 2)
