; RUN: opt --passes=lower-to-heap,specialise-by-demand,null-dead-values --print-ir-after=null-dead-values -o out.hir
; One caller reads whole trees. The other reads a left edge, and gets a builder of just that.
(define (build depth) (if (= depth 0) '() (cons (build (- depth 1)) (build (- depth 1)))))
(define (count tree) (if (null? tree) 0 (+ (count (car tree)) (count (cdr tree)))))
(define (height tree) (if (null? tree) 0 (+ 1 (height (car tree)))))
(+ (count (build 3)) (height (build 4)))
