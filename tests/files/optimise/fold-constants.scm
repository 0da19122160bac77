; RUN: opt --passes=lower-to-heap,simplify
; Constants fold through arithmetic and branches, but a sum that overflows stays generic.
(import (scheme base))
(define (f) (if (< (* 6 7) 50) (+ 4611686018427387903 1) (car '())))
(f)
