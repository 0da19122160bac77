; RUN: opt --passes=lower-to-heap,simplify,inline
; The callee's tail call is still one where it was inlined in tail position, and only there.
(import (scheme base))
(define (call-with-one f) (f 1))
(define (tail f) (call-with-one f))
(define (not-tail f) (cons (call-with-one f) f))
(apply tail (list not-tail))
