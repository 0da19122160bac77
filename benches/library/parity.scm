; Sums the even Fibonacci numbers' indices. Parity needs only one limb.
(import (scheme base) (scheme write))
(define (run n a b total)
  (if (= n 200000)
      total
      (run (+ n 1) b (+ a b) (if (even? a) (+ total n) total))))
(write (run 0 0 1 0))
(newline)
