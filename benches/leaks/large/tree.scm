;; A gibibyte of records, all of which are used. The program does little but allocate.
(import (scheme base) (scheme write))

(define-record-type node (make-node left right depth) node?
  (left node-left)
  (right node-right)
  (depth node-depth))

(define (tree depth)
  (and (> depth 0) (make-node (tree (- depth 1)) (tree (- depth 1)) depth)))

(define (total node)
  (if node (+ (node-depth node) (total (node-left node)) (total (node-right node))) 0))

(write (total (tree 25)))
(newline)
