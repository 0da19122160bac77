; RUN: opt --passes=lower-to-heap,simplify,unroll
; The body is inlined three levels deep, and the call that is left first tests for the base case.
(import (scheme base))
(define (depth xs) (if (pair? xs) (vector (depth (cdr xs))) 0))
(depth '(1))
