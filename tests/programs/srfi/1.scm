;;; SRFI 1.

(import (scheme base) (scheme write) (srfi 1))
(include "../r7rs/support/check.scm")

(define ten (iota 10 1))
(define (pred n) (- n 1))
(define (fresh) (list 1 2 3 4))

;;; Constructors and predicates

(check ((list (cons 1 2) (xcons 1 2) (cons* 1 2 '(3)) (cons* 1) (make-list 2 'x))
        ((1 . 2) (2 . 1) (1 2 3) 1 (x x)))
       ((list (list-tabulate 3 -) (list-copy '(1 2)) (iota 3) (iota 3 0 -1/2))
        ((0 -1 -2) (1 2) (0 1 2) (0 -1/2 -1)))
       ((take (circular-list 'a 'b) 5) (a b a b a))
       ((map (lambda (object)
               (list (proper-list? object) (dotted-list? object) (circular-list? object)))
             (list '() '(1) 5 '(1 2 . 3) (circular-list 1) (cons 0 (circular-list 1 2 3))))
        ((#t #f #f) (#t #f #f) (#f #t #f) (#f #t #f) (#f #f #t) (#f #f #t)))
       ((list (pair? '()) (null? '()) (not-pair? 1) (null-list? '()) (null-list? '(1)))
        (#f #t #t #t #f))
       ((list (list= eq?) (list= eq? '(a)) (list= < '(1 2) '(2 3) '(3 4)) (list= = '(1) '(1 2)))
        (#t #t #t #f)))

;;; Selectors

(define (full-tree depth low)
  (if (zero? depth)
      low
      (cons (full-tree (- depth 1) (* 2 low)) (full-tree (- depth 1) (+ (* 2 low) 1)))))

(define (leaves depth . selectors)
  (map (lambda (select) (select (full-tree depth 0))) selectors))

(check ((append (leaves 1 car cdr) (leaves 2 caar cdar cadr cddr)) (0 1 0 1 2 3))
       ((leaves 3 caaar cdaar cadar cddar caadr cdadr caddr cdddr) (0 1 2 3 4 5 6 7))
       ((leaves 4 caaaar cdaaar cadaar cddaar caadar cdadar caddar cdddar
                caaadr cdaadr cadadr cddadr caaddr cdaddr cadddr cddddr)
        (0 1 2 3 4 5 6 7 8 9 10 11 12 13 14 15))
       ((map (lambda (select) (select ten))
             (list first second third fourth fifth sixth seventh eighth ninth tenth last))
        (1 2 3 4 5 6 7 8 9 10 10))
       ((list (list-ref ten 2) (last-pair '(1 2 . 3)) (all-values (car+cdr '(1 . 2))))
        (3 (2 . 3) (1 2)))
       ((list (take ten 2) (take! (fresh) 0) (drop '(1 2 . 3) 2)) ((1 2) () 3))
       ((list (take-right '(1 2 . 3) 1) (drop-right '(1 2 . 3) 0) (drop-right! (fresh) 3))
        ((2 . 3) (1 2) (1)))
       ((all-values (split-at (fresh) 1)) ((1) (2 3 4)))
       ((all-values (split-at! (fresh) 4)) ((1 2 3 4) ())))

;;; Lengths, appending and zips

(define rows '((1 2 3 4 5) (a b c d e)))

(check ((list (length ten) (length+ ten) (length+ (circular-list 1))) (10 10 #f))
       ((list (append '(1) 2) (append! '() (fresh) '(5)) (concatenate '((1) (2) 3)))
        ((1 . 2) (1 2 3 4 5) (1 2 . 3)))
       ((list (concatenate! '()) (reverse '(1 2)) (reverse! (fresh))) (() (2 1) (4 3 2 1)))
       ((list (append-reverse '(2 1) 3) (append-reverse! (list 1) '(2))) ((1 2 . 3) (1 2)))
       ((list (zip '(1 2)) (zip '(1 2) (circular-list 0)) (zip '(1) '(2) '(3 4)))
        (((1) (2)) ((1 0) (2 0)) ((1 2 3))))
       ((list (unzip1 rows) (all-values (unzip2 rows))) ((1 a) ((1 a) (2 b))))
       ((map last (list (all-values (unzip3 rows)) (all-values (unzip4 rows))
                        (all-values (unzip5 rows))))
        ((3 c) (4 d) (5 e)))
       ((list (count even? ten) (count < '(1 5) (circular-list 3)) (count < '(1 1) '(2 2) '(3 2)))
        (5 1 1)))

;;; Folding, unfolding and mapping

(define (calls-of walk . lists)
  (let ((calls '()))
    (apply walk (lambda arguments (set! calls (cons arguments calls))) lists)
    (reverse calls)))

(check ((list (fold cons '() '(1 2)) (fold cons* '() '(a b) ten) (fold list 0 '(1) '(2) '(3)))
        ((2 1) (b 2 a 1) (1 2 3 0)))
       ((list (fold-right cons '() '(1 2)) (fold-right cons* '() '(a b) ten)) ((1 2) (a 1 b 2)))
       ((pair-fold (lambda (pair tail) (set-cdr! pair tail) pair) '() (fresh)) (4 3 2 1))
       ((pair-fold cons* '() '(1 2) '(a)) ((1 2) (a)))
       ((list (pair-fold-right cons '() '(1 2)) (pair-fold-right cons* '() '(1) '(a b)))
        (((1 2) (2)) ((1) (a b))))
       ((list (reduce - 0 '(1 2 4)) (reduce - 9 '()) (reduce-right - 0 '(1 2 4 8))
              (reduce-right - 9 '()))
        (3 9 -5 9))
       ((list (unfold zero? square pred 3) (unfold not-pair? car cdr '(1 . 2) -))
        ((9 4 1) (1 . -2)))
       ((list (unfold-right zero? square pred 3) (unfold-right null? car cdr '(1 2) 'z))
        ((1 4 9) (2 1 . z)))
       ((list (map + '(1 2) (circular-list 1)) (map! - (fresh))) ((2 3) (-1 -2 -3 -4)))
       ((list (calls-of map-in-order '(1 2)) (calls-of for-each '(1 2) ten))
        (((1) (2)) ((1 1) (2 2))))
       ((list (calls-of pair-for-each '(1 2)) (calls-of pair-for-each '(1 2) '(a)))
        ((((1 2)) ((2))) (((1 2) (a)))))
       ((list (append-map list '(1 2) '(a b)) (append-map! iota '(1 2))) ((1 a 2 b) (0 0 1)))
       ((filter-map (lambda (a b) (and (< a b) b)) '(1 5 2) '(3 3 4)) (3 4)))

;;; Filtering, searching and deleting

(check ((list (filter odd? (fresh)) (filter! odd? (fresh)) (remove odd? ten) (remove! odd? (fresh)))
        ((1 3) (1 3) (2 4 6 8 10) (2 4)))
       ((list (all-values (partition odd? (fresh))) (all-values (partition! zero? (list 1))))
        (((1 3) (2 4)) (() (1))))
       ((list (member 2 (fresh) <) (memq 'b '(a b)) (memv 1.5 '(1.5))) ((3 4) (b) (1.5)))
       ((list (find even? (circular-list 1 6)) (find-tail even? '(1 2 3)) (find-tail even? '(1)))
        (6 (2 3) #f))
       ((list (any memv '(1 2) '((0) (2 3))) (any odd? '()) (every + '(1 2) '(3 4)) (every odd? '()))
        ((2 3) #f 6 #t))
       ((list (list-index even? ten) (list-index = '(3 2) ten) (list-index zero? ten)) (1 1 #f))
       ((list (take-while odd? '(1 3 4 5)) (take-while! odd? (fresh)) (drop-while odd? '(1 4 5)))
        ((1 3) (1) (4 5)))
       ((map (lambda (divide) (all-values (divide odd? (list 1 2 3)))) (list span span! break break!))
        (((1) (2 3)) ((1) (2 3)) (() (1 2 3)) (() (1 2 3))))
       ((list (delete "a" '("a" "b")) (delete 2 (fresh) <) (delete! 1 (fresh))) (("b") (1 2) (2 3 4)))
       ((list (delete-duplicates '((a) b (a) c b)) (delete-duplicates! (list 2 3 1) <))
        (((a) b c) (2 1))))

;;; Linear update, for its effect

(define (after change!)
  (let ((items (fresh)))
    (change! items)
    items))

(check ((after (lambda (items) (append! items '() (list 5) 6))) (1 2 3 4 5 . 6))
       ((after (lambda (items) (map! + items ten))) (2 4 6 8))
       ((map (lambda (cut!) (after (lambda (items) (cut! items 1))))
             (list take! drop-right! split-at!))
        ((1) (1 2 3) (1)))
       ((list (after (lambda (items) (filter! odd? items))) (after (lambda (items) (delete! 3 items))))
        ((1 3) (1 2 4))))

;;; Association lists and sets

(define entries '((1 . a) (2 . b) (1 . c)))

(check ((list (assoc 1 entries <) (assq 'x entries) (assv 1 entries)) ((2 . b) #f (1 . a)))
       ((list (alist-cons 1 2 '()) (alist-delete 1 entries) (alist-delete! 1 (alist-copy entries) <))
        (((1 . 2)) ((2 . b)) ((1 . a) (1 . c))))
       ((let ((copy (alist-copy entries)))
          (set-car! (car copy) 9)
          (list (car copy) (car entries)))
        ((9 . a) (1 . a)))
       ((list (lset<= eq?) (lset<= eq? '(a) '(b a) '(a b c)) (lset<= eq? '(a b) '(a))) (#t #t #f))
       ((list (lset= eq? '(a b) '(b a a)) (lset= eq? '(a) '(a b))) (#t #f))
       ((lset-adjoin eq? '(a b) 'c 'a 'd) (d c a b))
       ((list (lset-union eq?) (lset-union eq? '(a a) '(b a b)) (lset-union! eq? '() (list 'a)))
        (() (b a a) (a)))
       ((list (lset-intersection = ten '(3 2) '(2 3 4)) (lset-intersection! = (fresh) '()))
        ((2 3) ()))
       ((list (lset-difference = (fresh) '(1) '(3)) (lset-difference! = (fresh))) ((2 4) (1 2 3 4)))
       ((list (lset-xor = '(1 2) '(2 3)) (lset-xor! = (list 1) (list 1))) ((1 3) ()))
       ((map (lambda (divide) (all-values (divide = (fresh) '(2) '(4))))
             (list lset-diff+intersection lset-diff+intersection!))
        (((1 3) (2 4)) ((1 3) (2 4)))))

(check-fails (null-list? 1) (take '(1) 2) (take-right '(1) 2) (last '()) (length+ '(1 . 2))
             (fold + 0 '(1 . 2)) (tenth '(1)))

(report)
