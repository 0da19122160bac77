; RUN: explain --at 7:1
; `kept` is read later from its global, and `spent` is not.
(define kept (list (list 1) 2))
(define spent (list (list 3) 4))
(define (sizes) (+ (length kept) (length spent)))
(display (sizes))
(display (list (length kept)))
