; RUN: opt --passes=lower-to-heap,simplify,annotate-liveness --print-ir-after=annotate-liveness --print-ir-function=total -o out.hir
; RUN: opt --passes=lower-to-heap,simplify,finish,guide-marker --print-ir-after=guide-marker --print-ir-function=main -o out.hir
; Only the payload of a sale is live.
(define (total events)
  (cond ((null? events) 0)
        ((eq? (caar events) 'sale) (+ (cadar events) (total (cdr events))))
        (else (total (cdr events)))))
(total (list (list 'sale 1) (list 'note 2)))
