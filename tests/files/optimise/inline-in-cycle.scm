; RUN: opt --passes=lower-to-heap,simplify,loops,inline
; The two call each other, and the inliner comes to search first. On a second turn search takes try
; in, and so makes no closure.
(import (scheme base))
(define (try item otherwise) (if (pair? item) (search item) (otherwise)))
(define (search items)
  (if (null? (car items))
      (search (cdr items))
      (try (car items) (lambda () (cdr items)))))
(search (try '((1)) list))
