;; Three million symbols are live, and the program keeps replacing them.
(import (scheme base) (scheme write))

(define size 3000000)
(define names (make-vector size #f))

(do ((n 0 (+ n 1))) ((= n (* 4 size)))
  (vector-set! names (modulo n size) (string->symbol (number->string n))))

(write (do ((n 0 (+ n 1)) (total 0 (+ total (string-length (symbol->string (vector-ref names n))))))
           ((= n size) total)))
(newline)
