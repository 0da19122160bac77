; RUN: opt --passes=lower-to-heap,null-dead-values --print-ir-after=null-dead-values -o out.hir
; A capture that no call reads is never built.
(define (make-getter wanted unwanted)
  (lambda () (cons wanted unwanted)))
(+ 1 (car (car ((make-getter (list 1) (list 2 3))))))
