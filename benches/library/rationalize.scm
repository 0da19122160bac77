; Sums the simplest fractions near a million doubles.
(import (scheme base) (scheme write))
(write (do ((n 1 (+ n 1)) (sum 0. (+ sum (rationalize (/ n 7.3) 1e-6))))
           ((> n 1000000) (exact (round sum)))))
(newline)
