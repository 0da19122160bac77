; Fails at the bottom of a recursion.
(define (innermost items) (if (null? items) (car items) (* 2 (innermost (cdr items)))))
(define (outermost n) (if (= n 0) (+ 1 (innermost (read))) (* 3 (outermost (- n 1)))))
(display (outermost (read)))
