;; A procedure waits for a long computation, and holds its input in case that goes wrong.
(import (scheme base) (scheme write))

(define (load-rows count)
  (let loop ((n 0) (rows '()))
    (if (= n count) rows (loop (+ n 1) (cons (make-list 20 n) rows)))))

(define (simulate steps total)
  (if (= steps 0) total (simulate (- steps 1) (+ total (length (make-list 10 steps))))))

(define (process count)
  (let* ((input (load-rows count))
         (result (simulate 500000 (length input))))
    (when (negative? result)
      (write input))
    result))

(write (process 100000))
(newline)

;; To mend it, replace `(write input)` by `(write count)`.
