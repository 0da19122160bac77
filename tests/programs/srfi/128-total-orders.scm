;;; Of <, = and >, exactly one holds for any two values, and < is transitive.  HRAC_GC_EVERY=4K

(import (scheme base) (scheme write) (srfi 1) (srfi 128))
(include "../r7rs/support/check.scm")

(define-record-type point (make-point x) point? (x point-x))
(define-record-type opaque (make-opaque) opaque?)

(comparator-register-default!
 (make-comparator point?
                  (lambda (a b) (= (point-x a) (point-x b)))
                  (lambda (a b) (< (point-x a) (point-x b)))
                  point-x))

(define (samples)
  (list 1 1. 0 0. -0. 1+0.i 1-0.i 1/2 .5 +nan.0 (string->number "100000000000000000000") 'a #\a
        (string #\a) (list 1) (list 1.) (list 1 5) (list 1. 2) (vector 0.) (vector -0.)
        (bytevector 1) (make-point 1) (list (make-point 1)) (make-opaque) car (eof-object)))

(define items (append (samples) (samples)))

(define (is-total? comparator)
  (define (holding a b)
    (count (lambda (related?) (related? comparator a b)) (list <? =? >?)))
  (define (below item) (count (lambda (other) (<? comparator other item)) items))
  (define ranks (map below items))
  ;; An order that agrees with some numbering of the items is transitive.
  (every (lambda (a a-rank)
           (every (lambda (b b-rank)
                    (and (= (holding a b) 1) (eq? (<? comparator a b) (< a-rank b-rank))))
                  items
                  ranks))
         items
         ranks))

(define (circle) (circular-list 1 2))

(check ((is-total? (make-default-comparator)) #t)
       ((is-total? (make-equal-comparator)) #t)
       ((is-total? (make-eqv-comparator)) #t)
       ((is-total? (make-eq-comparator)) #t)
       ((<? (make-eq-comparator) (list 1. 2) (list 1 5)) #t)
       ((<? (make-equal-comparator) (circle) (circle)) #f)
       ((let ((a (circle)) (b (circle)) (order (make-eq-comparator)))
          (list (<? order a b) (<? order b a)))
        (#t #f)))
(report)
