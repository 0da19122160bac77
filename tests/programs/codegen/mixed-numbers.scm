;; A flonum meets each other kind of number. Comparisons never round.
(import (scheme base) (scheme write))

(define (each-pair procedure numbers)
  (for-each (lambda (x)
              (write (map (lambda (y) (procedure x y)) numbers))
              (newline))
            numbers))

(for-each (lambda (procedure) (each-pair procedure '(3 -0.5 2.5 1/4)))
          (list (lambda (x y) (+ x y))
                (lambda (x y) (- x y))
                (lambda (x y) (* x y))
                (lambda (x y) (= (/ x y) 1))))

(each-pair (lambda (x y) (cond ((< x y) '<) ((= x y) '=) ((<= y x) '>) (else 'unordered)))
           '(9007199254740992 9007199254740993 9007199254740992.0
             -9007199254740993 -9007199254740992.0 +nan.0 0 -0.0))
