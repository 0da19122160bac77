; RUN: opt --passes=lower-to-heap,simplify,outline --shrink-budgets 1000 --print-ir-after=outline --print-ir-function=main -o out.hir
; With these budgets the top level is huge. What one piece makes for another passes through a global.
(import (scheme base))
(define cell (vector 1))
(define a (vector-ref cell 0))
(vector-set! cell 0 (cons a 1))
(define b (vector-ref cell 0))
(vector-set! cell 0 (if (pair? b) (cons b 2) a))
(vector-set! cell 0 (vector a b (vector-ref cell 0)))
(vector-set! cell 0 (vector b a (vector-ref cell 0)))
cell
