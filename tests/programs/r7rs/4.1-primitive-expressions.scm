; R7RS 4.1: literals, calls, lambda, if and set!.
; HRAC_GC_EVERY=1K
(include "support/check.scm")

(define counter 0)
(define (next!) (set! counter (+ counter 1)) counter)

(check ((quote (+ 1 2)) (+ 1 2))
       (''a (quote a))
       (#(a "b" #\c) #(a "b" #\c))
       (((if #f + *) 3 4) 12)
       (((lambda x x) 3 4 5 6) (3 4 5 6))
       (((lambda (x y . z) z) 3 4 5 6) (5 6))
       (((lambda (a b c d e f g) (list g f e d c b a)) 1 2 3 4 5 6 7) (7 6 5 4 3 2 1))
       ((let ((add (let ((x 4)) (lambda (y) (+ x y))))) (add 6)) 10)
       ((if '() 'yes 'no) yes)
       ((begin (next!) (next!) counter) 2)
       ((let ((x 2)) ((lambda () (set! x 4))) (+ x 1)) 5))

(check-fails (5 3) ((lambda (x) x)) ((lambda (x) x) 1 2))

(report)
