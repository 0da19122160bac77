;; All permutations of nine items, with shared tails.  Each level is made from the last, which dies.
(import (scheme base) (scheme write))

(define (without item items)
  (if (eqv? item (car items)) (cdr items) (cons (car items) (without item (cdr items)))))

(define (permutations items)
  (if (null? items)
      '(())
      (apply append
             (map (lambda (item) (map (lambda (rest) (cons item rest)) (permutations (without item items))))
                  items))))

(define (total lists)
  (do ((lists lists (cdr lists)) (sum 0 (+ sum (apply + (car lists)))))
      ((null? lists) sum)))

(do ((round 0 (+ round 1))) ((= round 10))
  (write (total (permutations '(1 2 3 4 5 6 7 8 9))))
  (newline))
