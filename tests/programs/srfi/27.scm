;;; SRFI 27.  HRAC_GC_EVERY=1K

(import (scheme base) (scheme write) (srfi 27) (only (hrac extras) list-tabulate every filter))
(include "../r7rs/support/check.scm")

(define (draws count next . arguments)
  (list-tabulate count (lambda (index) (apply next arguments))))

(define (sample source) (draws 4 (random-source-make-integers source) 1000000))

(define (sample-after change! . arguments)
  (let ((source (make-random-source)))
    (apply change! source arguments)
    (sample source)))

(define (seeded i j) (sample-after random-source-pseudo-randomize! i j))

;; A remainder of random bits would put half of the draws in the lowest third.
(define (uniform? third)
  (let ((numbers (draws 600 random-integer (* 3 third))))
    (and (every (lambda (n) (< -1 n (* 3 third))) numbers)
         (< 160 (length (filter (lambda (n) (< n third)) numbers)) 240)
         (< 160 (length (filter (lambda (n) (>= n (* 2 third))) numbers)) 240))))

(define (fractions? kind? . unit)
  (every (lambda (x) (and (kind? x) (< 0 x 1)))
         (draws 20 (apply random-source-make-reals default-random-source unit))))

(check ((equal? (draws 4 random-integer 1000000) (sample (make-random-source))) #t)
       ((map random-source? (list default-random-source 1)) (#t #f))
       ((let ((state (random-source-state-ref default-random-source)))
          (equal? (sample default-random-source) (sample-after random-source-state-set! state)))
        #t)
       ((draws 3 (random-source-make-integers
                  (let ((source (make-random-source)))
                    (random-source-state-set! source '(xoshiro128** 1 2 3 4))
                    source))
               (expt 2 32))
        (11520 0 5927040))
       ((map (lambda (i j) (equal? (seeded 0 1) (seeded i j))) (list 0 1 (expt 2 120)) '(1 0 1))
        (#t #f #f))
       ((equal? (sample-after random-source-randomize!) (sample-after random-source-randomize!)) #f)
       ((random-integer 1) 0)
       ((map uniform? (list 1 (expt 2 31) (expt 2 60) (expt 2 130))) (#t #t #t #t))
       ((< 0 (random-real) 1) #t)
       ((list (fractions? inexact?) (fractions? inexact? .1) (fractions? inexact? 1e-30)
              (fractions? exact? 2/3))
        (#t #t #t #t)))

(check-fails (random-integer 0) (random-integer 2.) (random-source-make-integers 1)
             (random-source-make-reals default-random-source 1) (seeded -1 0)
             (random-source-state-set! default-random-source '(xoshiro128** 0 0 0 0)))

(report)
