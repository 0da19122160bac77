;;; A procedure that SRFIs 132 and 133 call returns twice.  The first result stays as it was.

(import (scheme base) (scheme write) (srfi 132) (srfi 133))
(include "../r7rs/support/check.scm")

;; The results of RUN, which is given a procedure that returns its argument.  The first call of that
;; procedure returns again, with OTHER.
(define (both-results other run)
  (let* ((again #f)
         (results '())
         (result (run (lambda (value)
                        (call/cc (lambda (k) (unless again (set! again k)) value))))))
    (set! results (cons result results))
    (if (null? (cdr results))
        (again other)
        (reverse results))))

(check ((both-results #f (lambda (mark) (list-sort (lambda (a b) (mark (< a b))) '(2 1 3))))
        ((1 2 3) (2 1 3)))
       ((both-results #f (lambda (mark) (vector-sort (lambda (a b) (mark (< a b))) #(2 1))))
        (#(1 2) #(2 1)))
       ((both-results #f (lambda (mark) (vector-merge (lambda (a b) (mark (< a b))) #(2) #(1))))
        (#(1 2) #(2 1)))
       ((both-results 'x (lambda (mark) (vector-unfold mark 2))) (#(0 1) #(x 1)))
       ((both-results 9 (lambda (mark) (vector-cumulate (lambda (a b) (mark (+ a b))) 0 #(1 2))))
        (#(1 3) #(9 11))))

(report)
