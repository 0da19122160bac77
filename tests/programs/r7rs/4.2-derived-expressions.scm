; R7RS 4.2: conditionals, bindings, iteration, promises, parameters and quasiquotation.
; HRAC_GC_EVERY=1K
(include "support/check.scm")

(check ((cond ((assv 'b '((a 1) (b 2))) => cadr) (else #f)) 2)
       ((case (* 2 3) ((2 3 5 7) 'prime) ((1 4 6 8 9) 'composite)) composite)
       ((case 'c ((a e i o u) 'vowel) (else => (lambda (x) x))) c)
       ((case (/ 3.0 2) ((1.5) 'found) (else 'lost)) found)
       ((list (and) (or) (and 1 2 'c) (or #f 'd (/ 3 0))) (#t #f c d))
       ((list (when (= 1 1) 'a 'b) (unless (= 1 2) 'c 'd)) (b d))
       ((cond-expand ((and r7rs (not no-such-feature)) 'yes) (else 'no)) yes)
       ((let ((x 2) (y 3)) (let* ((x 7) (z (+ x y))) (* z x))) 70)
       ((letrec* ((p (lambda (x) (+ 1 (q (- x 1)))))
                  (q (lambda (y) (if (zero? y) 0 (+ 1 (p (- y 1))))))
                  (x (p 5)))
          x)
        5)
       ((let ((a 'a) (b 'b) (x 'x) (y 'y))
          (let-values (((a b) (values x y)) ((x y) (values a b))) (list a b x y)))
        (x y a b))
       ((let ((a 'a) (b 'b) (x 'x) (y 'y))
          (let*-values (((a b) (values x y)) ((x y) (values a b))) (list a b x y)))
        (x y x y))
       ((let-values (((a . rest) (values 1 2 3)) (all (values)) ((one) 1)) (list a rest all one))
        (1 (2 3) () 1))
       ((do ((squares (make-vector 4)) (i 0 (+ i 1))) ((= i 4) squares)
          (vector-set! squares i (* i i)))
        #(0 1 4 9))
       (`(a ,(+ 1 2) ,@(map abs '(4 -5)) . ,(car '(z))) (a 3 4 5 . z))
       (`#(10 ,(square 2) ,@(list 4 3)) #(10 4 4 3))
       (`(a `(b ,(c ,(+ 1 3)))) (a `(b ,(c 4)))))

(check-fails (let-values (((a b) (values 1 2 3))) a)
             (let-values (((a b) 1)) a))

(define count 0)
(define limit 5)
(define self-forcing
  (delay (begin (set! count (+ count 1))
                (if (> count limit) count (force self-forcing)))))

(define runs 0)
(define inner (delay (begin (set! runs (+ runs 1)) 'value)))
(define outer (delay-force (delay-force inner)))

(check ((force self-forcing) 6)
       ((begin (set! limit 10) (force self-forcing)) 6)
       ((let* ((a (force outer)) (b (force inner))) (list a b runs)) (value value 1))
       ((force (make-promise (make-promise 7))) 7)
       ((promise? (force (delay (delay 1)))) #t)
       ((promise? 1) #f))

(define doubled (make-parameter 5 (lambda (n) (* n 2))))
(define plain (make-parameter 'outer))

(check ((doubled) 10)
       ((parameterize ((doubled 1) (plain (doubled))) (list (doubled) (plain))) (2 10))
       ((begin (call/cc (lambda (k) (parameterize ((plain 'inner)) (k 0)))) (plain)) outer)
       ((list (parameterize ((doubled 1)) (doubled 4) (doubled)) (doubled)) (8 10)))

(define range
  (case-lambda
    ((end) (range 0 end))
    ((start end) (if (= start end) '() (cons start (range (+ start 1) end))))
    (others (length others))))

(check ((list (range 3) (range 3 5) (range) (range 1 2 3)) ((0 1 2) (3 4) 0 3)))

(report)
