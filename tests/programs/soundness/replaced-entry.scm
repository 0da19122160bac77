;; A search would stop at the first entry. That is replaced, so the search gets to the rest after all.
(import (scheme base) (scheme write))

(define (entries n) (list (list 'key n) (list 'other (+ n 1)) (list 'key (+ n 2))))

(let ((all (entries (length (make-list 1 0)))))
  (write (length (make-list 3 0)))
  (set-car! all (list 'gone))
  (write (assq 'key all))
  (newline))
