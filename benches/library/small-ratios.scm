; Adds, multiplies and compares ratios whose parts fit in a word.
(import (scheme base) (scheme write))
(define (step n) (* (+ (/ n 7) 2/3) (/ 5 (+ (modulo n 11) 1))))
(write (do ((n 0 (+ n 1)) (count 0 (if (< (step n) (/ n 2)) (+ count 1) count)))
           ((= n 3000000) count)))
(newline)
