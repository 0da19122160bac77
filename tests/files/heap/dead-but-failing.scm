; RUN: opt --passes=lower-to-heap,null-dead-values --print-ir-after=null-dead-values -o out.hir
; The dead pair goes, but the check that may fail stays.
(define (f x) (cons 1 (cons (car x) '())))
(+ 1 (car (f 5)))
