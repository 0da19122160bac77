;; A recursion goes 10 million calls deep with no allocation, and makes lists as it returns.
(import (scheme base) (scheme write))

(define (descend items)
  (if (null? items)
      0
      (let ((below (descend (cdr items))))
        (+ below (length (make-list 4 below)) (car items)))))

(define items (make-list 10000000 1))

(do ((round 0 (+ round 1))) ((= round 3))
  (write (descend items))
  (newline))
