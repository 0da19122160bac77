; equal? takes linear time on objects whose unfolding as a tree is exponential.
; HRAC_GC_EVERY=4K
(define (tower double leaf height)
  (if (= height 0) leaf (tower double (double leaf leaf) (- height 1))))

(map (lambda (double)
       (list (equal? (tower double "leaf" 200) (tower double (string-copy "leaf") 200))
             (equal? (list (tower double 0 200) 'a) (list (tower double 0 200) 'b))))
     (list cons vector))
