; RUN: opt --passes=lower-to-heap,inline,simplify,outline --shrink-budgets 1000 --print-ir-after=outline --print-ir-function=main -o out.hir
; With these budgets the top level is huge. What one piece makes for another passes through a global.
(import (scheme base))
(define a (make-vector 3 0))
(define b (vector-ref a 0))
(vector-set! a 0 (cons (cons b 1) (cons b 2)))
(vector-set! a 1 (cons (cons b 3) (cons b 4)))
(define c (cons (vector-ref a 1) b))
(vector-set! a 2 (cons (cons c 5) (cons b 6)))
(vector-set! a 0 (cons (cons c 7) (cons b 8)))
(vector-set! a 1 (cons (cons c 9) (cons b 10)))
