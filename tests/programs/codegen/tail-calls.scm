;; Tail calls take no stack, even between functions with different numbers of stack arguments.
;; HRAC_MAX_STACK=1M HRAC_GC_EVERY=1M
(import (scheme base) (scheme write))

(define (narrow n sum)
  (if (= n 0) sum (wide (- n 1) 1 2 3 4 5 6 7 8 9 sum)))

(define (wide n a b c d e f g h i sum)
  (if (= n 0) sum ((vector-ref ways (modulo n 3)) (- n 1) (+ sum a b c d e f g h i))))

(define ways
  (vector narrow
          (lambda (n sum) (apply narrow (list n sum)))
          (lambda (n . rest) (wide n 9 8 7 6 5 4 3 2 1 (car rest)))))

(write (narrow 300000 0))
(newline)
