(import (scheme base) (scheme write) (srfi 132))

;;; Sorts lists of a million items, and writes the median of each.  Without its first line, this
;;; runs under Chez Scheme.

(define size 1000000)

(define seed 1)

(define (next-random!)
  (set! seed (modulo (* seed 48271) 2147483647))
  seed)

(define (tabulate make-item)
  (do ((index (- size 1) (- index 1))
       (items '() (cons (make-item index) items)))
      ((< index 0) items)))

(define (run name less? make-item)
  (let ((sorted (list-sort less? (tabulate make-item))))
    (write (list name (list-ref sorted (quotient size 2))))
    (newline)))

(run 'random < (lambda (index) (next-random!)))
(run 'sorted < (lambda (index) index))
(run 'reversed < (lambda (index) (- size index)))
(run 'equal < (lambda (index) 7))
(run 'strings string<? (lambda (index) (number->string (next-random!))))
