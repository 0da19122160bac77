; RUN: opt --passes=lower-to-heap,insert-nulls --print-ir-after=insert-nulls -o out.hir
; The table is cleared after the last call that can read it.
(define table (list (list 1) (list 2)))
(define (size) (length table))
(define (count-up n) (if (= n 0) '() (cons n (count-up (- n 1)))))
(length (count-up (size)))
