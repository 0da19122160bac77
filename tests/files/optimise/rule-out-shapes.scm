; RUN: opt --passes=lower-to-heap,simplify,inline{budget=10},types
; No circle reaches describe, so it has no test for one.
(import (scheme base))
(define-record-type circle (make-circle) circle?)
(define-record-type square (make-square) square?)
(define-record-type line (make-line) line?)
(define (describe shape)
  (cond ((circle? shape) (cons 'circle (describe shape)))
        ((square? shape) 'square)
        (else 'line)))
(vector (describe (make-square)) (describe (make-line)) (make-circle))
