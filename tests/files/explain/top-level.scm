; RUN: explain --at 8:1
; RUN: explain --at 8:1 --hra off
; `kept` is read later from its global. `spent` is not, but only a null frees it.
(define kept (list (list 1) 2))
(define spent (list (list 3) 4))
(define (sizes) (+ (length kept) (length spent)))
(display (sizes))
(display (list (length kept)))
