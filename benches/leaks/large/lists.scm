;; A gibibyte of lists, of which only the number is ever needed.
(import (scheme base) (scheme write) (scheme process-context))

(define log '())

(define (note! n)
  (set! log (cons (make-list 63 n) log)))

(do ((n 0 (+ n 1))) ((= n 1048576))
  (note! n))

(write (if (member "--all" (command-line)) log (length log)))
(newline)

;; To mend it, replace `log (length log)` by `0 (length log)`.
