;; Beneath 10 million frames, each of which holds a pair, the program keeps replacing lists.
(import (scheme base) (scheme write))

(define ring (make-vector 100000 '()))

(define (churn)
  (do ((n 0 (+ n 1))) ((= n 4000000) (length (vector-ref ring 0)))
    (vector-set! ring (modulo n 100000) (make-list 30 n))))

(define (descend depth held)
  (if (= depth 0)
      (churn)
      (let ((result (descend (- depth 1) (cons depth depth))))
        (+ result (car held)))))

(write (descend 10000000 (cons 0 0)))
(newline)
