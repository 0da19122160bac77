;; One vector holds 50 million pairs, and the program keeps replacing them.
(import (scheme base) (scheme write))

(define size 50000000)
(define cells (make-vector size #f))

(do ((n 0 (+ n 1))) ((= n (* 3 size)))
  (vector-set! cells (modulo n size) (cons n n)))

(write (do ((n 0 (+ n 1)) (total 0 (+ total (car (vector-ref cells n))))) ((= n size) total)))
(newline)
