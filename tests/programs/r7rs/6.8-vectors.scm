; R7RS 6.8: vectors.
; HRAC_GC_EVERY=1K
(include "support/check.scm")

(define (after change!)
  (let ((elements (vector 1 2 3 4 5)))
    (change! elements)
    elements))

(check ((list (vector) (make-vector 2 'a) (apply vector '(1 2))) (#() #(a a) #(1 2)))
       ((list (vector-length #(1 2 3)) (vector-ref #(1 2 3) 2)) (3 3))
       ((list (vector->list #(a b c)) (vector->list #(a b c) 1 2)) ((a b c) (b)))
       ((list->vector '(a b)) #(a b))
       ((list (string->vector "abc" 1) (vector->string #(#\1 #\2 #\3) 0 2)) (#(#\b #\c) "12"))
       ((list (vector-copy #(a b c)) (vector-copy #(a b c) 1 2)) (#(a b c) #(b)))
       ((vector-append #(a b) #() #(c)) #(a b c))
       ((after (lambda (elements) (vector-fill! elements 'x 2 4))) #(1 2 x x 5))
       ((after (lambda (elements) (vector-copy! elements 3 #(a b)))) #(1 2 3 a b))
       ((after (lambda (elements) (vector-copy! elements 1 elements 0 3))) #(1 1 2 3 5))
       ((after (lambda (elements) (vector-copy! elements 0 elements 2))) #(3 4 5 4 5)))

(check-fails (vector-ref #(1) 1) (vector-ref #(1) -1) (vector-ref #(1) 0.0) (make-vector -1)
             (vector-copy #(1) 2) (vector-copy! (vector 1) 0 #(1 2)) (list->vector '(1 . 2)))

(report)
