;; A million ephemerons and as many entries of a weak table grow old, and then their keys die.
(import (scheme base) (scheme write) (srfi 69) (srfi 124))

(define size 1000000)
(define keys (make-vector size #f))
(define ephemerons (make-vector (* 2 size) #f))
(define table (make-hash-table eq?))

(do ((n 0 (+ n 1))) ((= n (* 6 size)))
  (let ((key (list n)))
    (vector-set! keys (modulo n size) key)
    (vector-set! ephemerons (modulo n (* 2 size)) (make-ephemeron key (list n)))
    (hash-table-set! table key (list n))))

(write (do ((n 0 (+ n 1))
            (total 0 (+ total
                        (car (hash-table-ref table (vector-ref keys n)))
                        (car (ephemeron-datum (vector-ref ephemerons (+ size n)))))))
           ((= n size) total)))
(newline)
