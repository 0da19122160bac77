; R7RS 6.4: pairs and lists.
; HRAC_GC_EVERY=1K
(include "support/check.scm")

(define ring (list 1 2 3))
(set-cdr! (cddr ring) ring)

(check ((map pair? '((a . b) () #(a))) (#t #f #f))
       ((map list? (list '() '(a b c) '(a . b) ring 1)) (#t #t #f #f #f))
       ((list (caar '((1) 2)) (cdadr '(1 (2 3))) (cadddr '(1 2 3 4))) (1 (3) 4))
       ((make-list 2 3) (3 3))
       ((map length '(() (a (b) (c d e)))) (0 3))
       ((list (append) (append '() 'a) (append '(a) '(b) '() '(c . d))) (() a (a b c . d)))
       ((let ((tail (list 2))) (eq? tail (cdr (append '(1) tail)))) #t)
       ((reverse '(a (b c) d)) (d (b c) a))
       ((list (list-tail '(a b c) 3) (list-ref '(a b c) 2) (list-ref ring 10)) (() c 2))
       ((let* ((original (list 1 2 3)) (copy (list-copy original)))
          (list-set! copy 1 'two)
          (list original copy))
        ((1 2 3) (1 two 3)))
       ((map list-copy '((1 . 2) a)) ((1 . 2) a))
       ((list (memq 'b '(a b c)) (memq (list 'a) '((a))) (memv 1.5 '(1 1.5))) ((b c) #f (1.5)))
       ((list (member (list 'a) '(b (a) c)) (member 2.0 '(1 2 3) =)) (((a) c) (2 3)))
       ((list (assq 'b '((a 1) (b 2))) (assv 5 '((2 3))) (assoc "b" '(("b" . 1))))
        ((b 2) #f ("b" . 1)))
       ((assoc 2.0 '((1 1) (2 4)) =) (2 4)))

(check-fails (car '()) (cadr '(1)) (set-car! 1 2) (length '(1 . 2)) (reverse 'a)
             (append '(1 . 2) '(3)) (list-tail '(1) 2) (list-ref '(1) -1) (assq 'a '(1)))

(report)
