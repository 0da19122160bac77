; RUN: opt --passes=default --print-ir-after=insert-nulls --print-ir-function=firsts -o out.hir
; Each slot is set to null after its one read.
(define (firsts rows)
  (do ((i 0 (+ i 1)) (found '() (cons (car (vector-ref rows i)) found)))
      ((= i (vector-length rows)) found)))
(firsts (vector (list 1) (list 2)))
