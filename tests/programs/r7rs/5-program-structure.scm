; R7RS 5: definitions, multiple-value definitions and records.
; HRAC_GC_EVERY=1K
(include "support/check.scm")

(define-values (whole part) (floor/ 17 5))
(define-values (head . tail) (values 1 2 3))
(define-values everything (values 4 5))

(define-record-type point
  (make-point y x)
  point?
  (x point-x set-point-x!)
  (y point-y))

(define-record-type other (make-other x) other? (x other-x))

(check ((list whole part head tail everything) (3 2 1 (2 3) (4 5)))
       ((let ()
          (define-values (x y) (values 1 2))
          (define (sum) (+ x y z))
          (define z 3)
          (sum))
        6)
       ((map point? (list (make-point 1 2) (make-other 1) (vector 1 2) 3)) (#t #f #f #f))
       ((let ((point (make-point 1 2)))
          (set-point-x! point 3)
          (list (point-x point) (point-y point)))
        (3 1)))

(check-fails (point-x (make-other 1)) (set-point-x! '(1) 2))

(report)
