(import (scheme base) (scheme write) (srfi 132))

;;; Sorts vectors of a million items, and writes the median of each.  Without its first line, this
;;; runs under Chez Scheme.

(define size 1000000)

(define seed 1)

(define (next-random!)
  (set! seed (modulo (* seed 48271) 2147483647))
  seed)

(define (tabulate make-item)
  (let ((items (make-vector size)))
    (do ((index 0 (+ index 1)))
        ((= index size) items)
      (vector-set! items index (make-item index)))))

(define (run name less? make-item)
  (let ((sorted (vector-sort less? (tabulate make-item))))
    (write (list name (vector-ref sorted (quotient size 2))))
    (newline)))

(run 'random < (lambda (index) (next-random!)))
(run 'sorted < (lambda (index) index))
(run 'reversed < (lambda (index) (- size index)))
(run 'equal < (lambda (index) 7))
(run 'strings string<? (lambda (index) (number->string (next-random!))))
