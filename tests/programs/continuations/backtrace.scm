;;; A failure beneath frames that have moved to the heap.
(define saved #f)
(define (inner) (call/cc (lambda (k) (set! saved k) (car 5))))
(define (outer) (list (inner) saved))
(outer)
