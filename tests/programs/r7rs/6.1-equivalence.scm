; R7RS 6.1: eq?, eqv? and equal?.
; HRAC_GC_EVERY=1K
(include "support/check.scm")

(define (circular . items)
  (set-cdr! (list-tail items (- (length items) 1)) items)
  items)

(define (holding-itself item)
  (let ((result (vector item #f)))
    (vector-set! result 1 result)
    result))

(check ((list (eq? 'a 'a) (eq? '() '()) (eq? car car) (eq? (list 1) (list 1))) (#t #t #t #f))
       ((list (eqv? 2 2) (eqv? 2 2.0) (eqv? 0.0 -0.0) (eqv? 1.5 (/ 3.0 2))) (#t #f #f #t))
       ((list (eqv? (expt 10 30) (expt 100 15)) (eqv? 1/2 (/ 2 4)) (eqv? 1/2 1/3)) (#t #t #f))
       ((eqv? (string #\a) (string #\a)) #f)
       ((equal? (list 1 "two" #(3.0 #u8(4))) '(1 "two" #(3.0 #u8(4)))) #t)
       ((map equal?
             '((1 2) (1 . 2) #(1) #(1) "a" #u8(1) 1 "")
             '((1) (1 2) #(2) #(1 1) "b" #u8(2) 1.0 #u8()))
        (#f #f #f #f #f #f #f #f))
       ((equal? (circular 'a 'b) (circular 'a 'b 'a 'b)) #t)
       ((equal? (circular 'a 'b) (circular 'a 'b 'a)) #f)
       ((equal? (holding-itself 1) (vector 1 (holding-itself 1))) #t)
       ((equal? (holding-itself 1) (vector 1 (holding-itself 2))) #f))

(report)
