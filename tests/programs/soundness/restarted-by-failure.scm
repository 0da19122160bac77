;; Only the handler of a failure calls the continuation, long after the last read of `early`.
;; A recursion reads that, so it is not passed.
(import (scheme base) (scheme write))

(define (collect) (write (length (make-list 3 0))))
(define again #f)
(define turns 0)
(define early (list (list 'early)))

(define (report times)
  (when (> times 0)
    (report (- times 1))
    (write (car early))))

(call/cc (lambda (k) (set! again k)))
(report (length (make-list 2 0)))
(collect)
(with-exception-handler
 (lambda (condition)
   (set! turns (+ turns 1))
   (again #f))
 (lambda () (when (< turns 2) (car turns))))
(newline)
