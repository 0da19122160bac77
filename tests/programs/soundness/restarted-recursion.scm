;; A recursion reads a global, so it is not passed. A continuation has the top level call that again.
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
(set! turns (+ turns 1))
(when (< turns 3) (again #f))
(newline)
