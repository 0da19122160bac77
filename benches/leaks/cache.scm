;; A renderer remembers every page that it has made, and no page is ever asked for twice.
(import (scheme base) (scheme write) (srfi 69))

(define cache (make-hash-table))

(define (render number)
  (make-vector 120 number))

(define (page number)
  (or (hash-table-ref/default cache number #f)
      (let ((new (render number)))
        (hash-table-set! cache number new)
        new)))

(let loop ((number 0) (total 0))
  (if (< number 30000)
      (loop (+ number 1) (+ total (vector-ref (page number) 7)))
      (begin (write total) (newline))))

;; To mend it, replace `(hash-table-set! cache number new)` by `#f`.
