; RUN: opt --passes=lower-to-heap,simplify,loops
; A self tail call becomes a jump.
(import (scheme base))
(define (last-of xs) (if (null? (cdr xs)) (car xs) (last-of (cdr xs))))
(last-of '(1))
