; RUN: opt --passes=lower-to-heap,annotate-liveness --print-ir-after=annotate-liveness -o out.hir
; The paper's running example: a summary for append, applied to one call.
(define (append lst1 lst2)
  (if (null? lst1) lst2 (cons (car lst1) (append (cdr lst1) lst2))))
(let* ((z (list (list 4 5) 6)) (y (list 3)) (w (append y z)))
  (+ 1 (car (car (cdr w)))))
