; R7RS 6.10: application, mapping, continuations, values and dynamic-wind.
; HRAC_GC_EVERY=1K
(include "support/check.scm")

;; What PROCEDURE gives to the procedure that it is passed, in order.
(define (trace procedure)
  (let ((notes '()))
    (procedure (lambda note (set! notes (append notes note))))
    notes))

(define (wind note name thunk)
  (dynamic-wind (lambda () (note 'enter name)) thunk (lambda () (note 'leave name))))

(check ((map procedure? (list car 'car (lambda () 1) (call/cc values))) (#t #f #t #t))
       ((list (apply + '()) (apply + 1 '(2)) (apply list 1 2 3 '(4 5 6))) (0 3 (1 2 3 4 5 6)))
       ((apply + (make-list 1000 1)) 1000)
       ((list (map + '(1 2 3) '(4 5)) (map list '(1 2) '(3 4) '(5 6 7))) ((5 7) ((1 3 5) (2 4 6))))
       ((list (string-map char-upcase "abc") (string-map (lambda (a b) b) "ab" "xyz")) ("ABC" "xy"))
       ((list (vector-map - #(1 2)) (vector-map + #(1 2) #(3)) (vector-map + #(1) #(2) #(3)))
        (#(-1 -2) #(4) #(6)))
       ((trace (lambda (note) (for-each note '(1 2)) (for-each note '(a b) '(c)))) (1 2 a c))
       ((trace (lambda (note) (for-each note '(1 2) '(3 4) '(5 6)))) (1 3 5 2 4 6))
       ((trace (lambda (note) (string-for-each note "ab" "c") (vector-for-each note #(1 2) #(3 4))))
        (#\a #\c 1 3 2 4))
       ((call/cc (lambda (return)
                   (for-each (lambda (x) (when (negative? x) (return x))) '(54 0 -3 -19))
                   #t))
        -3)
       ((+ 1 (call/cc (lambda (outer) (* 2 (call/cc (lambda (inner) (outer 10))))))) 11)
       ((all-values (call/cc (lambda (k) (k 1 2)))) (1 2))
       ((map (lambda (items) (all-values (apply values items)))
             '(() (1) (1 2) (1 2 3) (1 2 3 4) (1 2 3 4 5)))
        (() (1) (1 2) (1 2 3) (1 2 3 4) (1 2 3 4 5)))
       ((call-with-values * -) -1)
       ((all-values (dynamic-wind list (lambda () (values 1 2)) list)) (1 2))
       ((trace (lambda (note)
                 (wind note 1
                       (lambda ()
                         (call/cc
                          (lambda (k) (wind note 2 (lambda () (wind note 3 (lambda () (k 0)))))))
                         (note 'back)))))
        (enter 1 enter 2 enter 3 leave 3 leave 2 back leave 1))
       ((call/cc (lambda (k) (dynamic-wind list (lambda () (k 'body)) (lambda () (k 'after)))))
        after))

(check-fails (apply + 1) (apply + '(1 . 2)) (map car 5) (vector-map - '(1)))

(report)
