; RUN: opt --passes=lower-to-heap,simplify
; One check and one load serve both cars. The test makes the check of ys needless.
(import (scheme base))
(define (f xs ys) (if (pair? ys) (cons (car xs) (cons (car xs) (cdr ys))) xs))
(f 1 2)
