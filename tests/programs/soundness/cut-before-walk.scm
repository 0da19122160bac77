;; Only later turns of a counted loop read the car of `last`, so the first may find it cut.
(import (scheme base) (scheme write))

(define (collect) (write (length (make-list 3 0))))

(let ((first (list (cons (make-list 1 0) (make-list 2 0)))))
  (write first)
  (collect)
  (let walk ((items (make-list 4 0)) (last first) (at 0))
    (when (< at 3)
      (write (eq? last items))
      (when (> at 0) (write (caar last)))
      (collect)
      (when (= at 1) (write (cdar last)))
      (walk (cdr items) (list (cons (make-list 1 at) (make-list 2 at))) (+ at 1)))))
(newline)
