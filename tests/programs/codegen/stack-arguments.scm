;;; Tail calls between procedures with and without stack arguments move the return address. Return
;;; barriers must survive that, and an escape must drop just the ones that it jumps over.
;;; HRAC_GC_EVERY=64K
(define kept '())

(define (churn n)
  (when (> n 0)
    (set! kept (make-vector 10 n))
    (churn (- n 1))))

(define (add-one-by-escape total)
  (call/cc
   (lambda (return)
     (for-each (lambda (x) (when (> x 1) (return (+ total 1)))) '(1 2 3))
     0)))

;; From many arguments to few.
(define (narrowing n a b c d e f g h i j k l m o p q)
  (if (= n 0)
      (begin (churn 20000) (+ a b c d e f g h i j k l m o p q))
      (add-one-by-escape (narrowing (- n 1) b c d e f g h i j k l m o p q (+ a 1)))))

;; From few to many.
(define (widening n)
  (if (= n 0)
      (begin (churn 20000) 0)
      (let ((total (widening (- n 1))))
        (wide-escape 2 total n n n n n n n n n n n n n n n))))

(define (wide-escape turns total a b c d e f g h i j k l m o p)
  (if (= turns 0)
      (add-one-by-escape total)
      (+ (- a p) (wide-escape (- turns 1) total b c d e f g h i j k l m o p a))))

(define (escaping-from-depth n)
  (call/cc
   (lambda (return)
     (let descend ((n n) (a 1) (b 2) (c 3) (d 4) (e 5) (f 6) (g 7) (h 8) (i 9) (j 10) (k 11) (l 12))
       (if (= n 0)
           (begin (churn 20000) (return (+ a b c d e f g h i j k l)))
           (- (descend (- n 1) b c d e f g h i j k l a)))))))

(write (list (narrowing 1000 1 2 3 4 5 6 7 8 9 10 11 12 13 14 15 16)
             (widening 1000)
             (escaping-from-depth 1000)
             (vector-ref kept 0)))
(newline)
