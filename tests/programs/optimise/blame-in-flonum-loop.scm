; Arithmetic that works on doubles fails as the generic operation does.
(import (scheme base))

(define (total xs sum)
  (if (null? xs) sum (total (cdr xs) (+ sum (car xs)))))

(total '(1.0 2 three) 0.0)
