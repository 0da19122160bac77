; RUN: opt --passes=lower-to-heap,simplify,loops,types,speculate
; The sum may overflow. Once it has, the loop goes on in a generic copy.
(import (scheme base))
(define (sum xs total) (if (pair? xs) (sum (cdr xs) (+ total (car xs))) total))
(sum '(1 2) 0)
