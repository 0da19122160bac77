; RUN: opt --passes=lower-to-heap,insert-nulls --print-ir-after=insert-nulls -o out.hir
; Each part is let go of once it has been loaded, though the list of parts lives on.
(define (copy xs) (if (null? xs) '() (cons (car xs) (copy (cdr xs)))))
(define (make n) (cons (list n) (list (list n) (list n))))
(define (use parts)
  (let ((low (length (copy (car parts)))))
    (+ low (length (copy (cadr parts))) (length (cdr parts)))))
(use (make 1))
