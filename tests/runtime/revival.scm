; Asks again for symbols and for the keys of ephemerons that a cycle may have found dead already.
(import (scheme base) (scheme write) (srfi 124))

(define size 3000)
(define (name n) (string->symbol (number->string n)))
(define kept (make-vector size #f))
(define faults 0)
(define broken 0)

;; Each key has two ephemerons, far apart. A key that one gives back must still be in the other.
(define ephemerons (make-vector (* 2 size) #f))

(define (renew! n)
  (let ((key (list n)))
    (vector-set! kept n key)
    (vector-set! ephemerons n (make-ephemeron key (list n)))))

(define (share! n)
  (vector-set! ephemerons (+ size n) (make-ephemeron (vector-ref kept n) (list n)))
  (vector-set! kept n (list (name n))))

(define (check! n)
  (let ((first (ephemeron-broken? (vector-ref ephemerons n)))
        (second (ephemeron-broken? (vector-ref ephemerons (+ size n)))))
    (when first (set! broken (+ broken 1)))
    (unless (eq? first second) (set! faults (+ faults 1)))))

(define (for-all action) (do ((n 0 (+ n 1))) ((= n size)) (action n)))

(do ((round 0 (+ round 1))) ((= round 6))
  (for-all renew!)
  (for-all share!)
  (do ((pass 0 (+ pass 1))) ((= pass 12))
    (for-all (lambda (n)
               (check! n)
               (when (= (modulo (+ n pass) 3) 0) (vector-set! kept n #f))
               (let ((held (vector-ref kept n)) (symbol (name n)))
                 (when (and held (not (eq? (car held) symbol))) (set! faults (+ faults 1)))
                 (when (= (modulo (+ n pass) 3) 2) (vector-set! kept n (list symbol))))))))

(write (list faults (> broken 0)))
