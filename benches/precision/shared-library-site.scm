;; `list-sort` and the program both make vectors with `list->vector`. No body is read. The labels
;; of any post might be, until the sort has found the best five.
(import (scheme base) (scheme write) (scheme cxr) (srfi 1) (srfi 132))

(define (make-post n)
  (list (modulo (* n 7919) 10007)
        (list->vector (list 'label (modulo n 5)))
        (make-string 200 #\b)))

(define (post-score post) (car post))
(define (post-labels post) (cadr post))
(define (post-body post) (caddr post))

(define posts (list-tabulate 10000 make-post))

(for-each (lambda (post)
            (display (post-score post))
            (display " ")
            (display (post-labels post))
            (newline))
          (take (list-sort (lambda (a b) (> (post-score a) (post-score b))) posts) 5))
