; RUN: opt --passes=lower-to-heap,simplify,loops,types
; The index is a fixnum within the vector, so nothing is checked and nothing is generic.
(import (scheme base))
(define (clear! v i)
  (when (< i (vector-length v))
    (vector-set! v i #f)
    (clear! v (+ i 1))))
(clear! (vector 1 2) 0)
