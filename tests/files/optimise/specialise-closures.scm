; RUN: opt --passes=lower-to-heap,simplify,specialise-closures,types
; Each closure gets its own copy of walk, in which it is called directly.
(import (scheme base))
(define (walk f tree)
  (if (pair? tree) (cons (walk f (car tree)) (walk f (cdr tree))) (f tree)))
(walk (lambda (x) (cons x x)) '(1))
(walk (lambda (x) (vector x)) '(2))
