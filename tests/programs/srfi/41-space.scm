;;; Streams run in constant space.  HRAC_MAX_HEAP=4M HRAC_MAX_STACK=1M HRAC_GC_EVERY=256K

(import (scheme base) (scheme write) (srfi 41))
(include "../r7rs/support/check.scm")

(define size 200000)
(define (large? n) (>= n size))
(define (small? n) (< n size))

(define-stream (skip count items)
  (if (zero? count) items (skip (- count 1) (stream-cdr items))))

(define (last-of items)
  (stream-match items
    ((item) item)
    ((_ . rest) (last-of rest))))

(check
 ((stream-car (stream-filter large? (stream-from 0))) 200000)
 ((stream-ref (stream-filter (lambda (n) (zero? (modulo n size))) (stream-from 0)) 2) 400000)
 ((stream-car (stream-drop size (stream-from 0))) 200000)
 ((stream-car (stream-drop-while small? (stream-from 0))) 200000)
 ((stream-car (skip size (stream-from 0))) 200000)
 ((stream-ref (stream-map + (stream-from 0) (stream-constant 1)) size) 200001)
 ((stream-ref (stream-scan + 0 (stream-constant 1)) size) 200000)
 ((stream-length (stream-append (stream-take size (stream-from 0)) (stream 1))) 200001)
 ((stream-fold max 0 (stream-take-while small? (stream-from 0))) 199999)
 ((stream-car (stream-of n (n in (stream-from 0)) (large? n))) 200000)
 ((stream-car (stream-concat (stream-map (lambda (n) (stream-range size n 1)) (stream-from 0))))
  200000)
 ((stream-car (stream-unfolds (lambda (n) (values (+ n 1) (and (large? n) (list n)))) 0)) 200000)
 ((last-of (stream-range 0 size)) 199999)
 ((guard (n (else n))
    (stream-for-each (lambda (n) (when (large? n) (raise n))) (stream-from 0)))
  200000)
 ((guard (n (else n))
    (stream-for-each (lambda (m n) (when (large? n) (raise m))) (stream-from 1) (stream-from 0)))
  200001))

(report)
