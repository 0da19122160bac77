;; The inline paths of arithmetic agree with bignums at the edges of the fixnum range.
;; HRAC_GC_EVERY=1K
(import (scheme base) (scheme write))

(define greatest 4611686018427387903)
(define edges
  (list 0 1 -1 2 -2 3 -3 7 -7 8 -8 1000000007 -2147483648 2147483648 3037000500
        greatest (- greatest 1) (- greatest) (- -1 greatest) (+ greatest 1) (- -2 greatest)))

(define (digest results)
  (let loop ((results results) (sum 0))
    (if (null? results)
        sum
        (loop (cdr results)
              (modulo (+ (* sum 31) (car results)) 170141183460469231731687303715884105727)))))

(define-syntax show
  (syntax-rules ()
    ((_ (x) expression ...)
     (begin (begin (write 'expression)
                   (display " ")
                   (write (digest (map (lambda (x) expression) edges)))
                   (newline))
            ...))))

(define-syntax with-each
  (syntax-rules ()
    ((_ y expression) (digest (map (lambda (y) expression) edges)))))

(show (x)
      (+ x 1) (- x 1) (+ -1 x) (- 1 x) (- x) (+ x 4611686018427387903) (- x -4611686018427387904)
      (* x 2) (* -1 x) (* x 0) (* x x)
      (quotient x 1) (quotient x 2) (quotient x 3) (quotient x 7) (quotient x 8) (quotient x -1)
      (quotient x 1000000007) (quotient x 2305843009213693952) (quotient x 4611686018427387903)
      (remainder x 1) (remainder x 2) (remainder x 7) (remainder x 8) (remainder x -3)
      (modulo x 1) (modulo x 2) (modulo x 7) (modulo x 8) (modulo x -3) (modulo x 1000000007)
      (with-each y (+ x y)) (with-each y (- x y)) (with-each y (* x y))
      (with-each y (if (= y 0) 0 (quotient x y)))
      (with-each y (if (= y 0) 0 (remainder x y)))
      (with-each y (if (= y 0) 0 (modulo x y)))
      (with-each y (cond ((< x y) 1) ((= x y) 2) (else 3)))
      (with-each y (if (<= x y) 1 0)))
