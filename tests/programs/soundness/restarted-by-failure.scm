;; Only the handler of a failure calls the continuation, long after the last read of `early`.
(import (scheme base) (scheme write))

(define (collect) (write (length (make-list 3 0))))
(define again #f)
(define turns 0)
(define early (cons (list 'left) (list 'right)))

(with-exception-handler
 (lambda (condition)
   (set! turns (+ turns 1))
   (again #f))
 (lambda ()
   (call/cc (lambda (k) (set! again k)))
   (write (car early))
   (collect)
   (write (cdr early))
   (collect)
   (when (< turns 2) (car turns))))
(newline)
