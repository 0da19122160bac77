;;; SRFI 132.

(import (scheme base) (scheme write) (srfi 1) (srfi 132))
(include "../r7rs/support/check.scm")

(define (after change! elements)
  (change! elements)
  elements)

(define (key<? left right) (< (car left) (car right)))

;; Pairs of a key, which repeats, and a serial number.
(define (scrambled size)
  (list-tabulate size (lambda (serial) (cons (modulo (* serial serial 7) 11) serial))))

(define (by-selection items)
  (append-map (lambda (key) (filter (lambda (item) (= (car item) key)) items)) (iota 11)))

(define (sorts-stably? sort)
  (every (lambda (size) (equal? (sort (scrambled size)) (by-selection (scrambled size))))
         (iota 60)))

(define (through-vector sort) (lambda (items) (vector->list (sort (list->vector items)))))

(check ((map (lambda (sort) (sorts-stably? (lambda (items) (sort key<? items))))
             (list list-sort list-stable-sort list-sort! list-stable-sort!))
        (#t #t #t #t))
       ((map (lambda (sort) (sorts-stably? (through-vector (lambda (v) (sort key<? v)))))
             (list vector-sort vector-stable-sort))
        (#t #t))
       ((map (lambda (sort!)
               (sorts-stably? (through-vector (lambda (v) (sort! key<? v) v))))
             (list vector-sort! vector-stable-sort!))
        (#t #t))
       ((list-sort key<? '((2 . a) (1 . a) (1 . b))) ((1 . a) (1 . b) (2 . a)))
       ((list (list-sort < '(3 2 1)) (vector-sort < #(9 3 2 0) 1 3)) ((1 2 3) #(2 3)))
       ((after (lambda (v) (vector-sort! < v 1)) (vector 9 3 4 2)) #(9 2 3 4))
       ((list (list-sorted? < '(1 1 2)) (vector-sorted? < #(2 1)) (vector-sorted? < #(2 1 3) 1)
              (vector-sorted? < #(1) 1 1))
        (#t #f #t #t)))

(check ((list (list-merge key<? '((1 . a)) '((0) (1 . b))) (list-merge! < (list 2) (list 1 3)))
        (((0) (1 . a) (1 . b)) (1 2 3)))
       ((list (vector-merge < #(1 4) #(2 3)) (vector-merge < #(1 4 6) #(2 3 5) 1 2 1))
        (#(1 2 3 4) #(3 4 5)))
       ((after (lambda (v) (vector-merge! < v #(1 4) #(2) 1)) (make-vector 5 0)) #(0 1 2 4 0))
       ((list (list-delete-neighbor-dups = '(1 1.0 2 1)) (list-delete-neighbor-dups! = (list 1 1)))
        ((1 2 1) (1)))
       ((vector-delete-neighbor-dups = #(0 1 1.0 2 2) 1) #(1 2))
       ((let* ((elements (vector 0 0 0 1 1 2)) (end (vector-delete-neighbor-dups! = elements 1)))
          (vector-copy elements 0 end))
        #(0 0 1 2)))

(check ((list (vector-find-median < #() 'none) (vector-find-median < #(5 1 3) 0)
              (vector-find-median < #(4 1 2 9) 0) (vector-find-median < #(4 1) 0 list))
        (none 3 3 (1 4)))
       ((let* ((elements (vector 3 1 2 4)) (median (vector-find-median! < elements 0)))
          (list median elements))
        (5/2 #(1 2 3 4)))
       ((list-tabulate 6 (lambda (rank) (vector-select! < (vector 5 2 8 2 1 9) rank)))
        (1 2 2 5 8 9))
       ((vector-select! < (vector 0 7 6 0) 0 1 3) 6)
       ((vector-sort < (after (lambda (v) (vector-separate! < v 2)) (vector 5 2 8 1 9)) 0 2)
        #(1 2)))

(check-fails (vector-sort < #(1) 2) (vector-select! < (vector 1) 1) (list-sort < '(2 . 1))
             (vector-merge! < (vector 0) #(1) #(2)))

(report)
