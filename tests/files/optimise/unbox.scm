; RUN: opt --passes=lower-to-heap,simplify,loops,types,unbox
; The loop boxes only on its way out, and only if it has no box yet. square never boxes.
(import (scheme base))
(define (square x) (* x x))
(define (grow x) (if (< x 100.0) (grow (+ x 1.5)) x))
(if (< (square (+ (grow 0.5) 1.0)) 2.0) 1 (grow 2.5))
