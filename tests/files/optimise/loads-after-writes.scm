; RUN: opt --passes=lower-to-heap,simplify
; A store is forwarded to its own object, and ends what was known of that field in any other.
(import (scheme base))
(define (f p q)
  (let ((before (car p)))
    (set-car! q 1)
    (vector before (car p) (car q))))
(f 1 2)
