;;; SRFI 128.

(import (scheme base) (scheme write) (srfi 128))
(include "../r7rs/support/check.scm")

(define default (make-default-comparator))
(define reals (make-comparator real? = < number-hash))
(define bare (make-comparator symbol? eq? #f #f))
(define pairs (make-pair-comparator reals reals))
(define lists (make-list-comparator reals list? null? car cdr))
(define vectors (make-vector-comparator reals vector? vector-length vector-ref))

(define (alike? comparator a b)
  (and (=? comparator a b) (= (comparator-hash comparator a) (comparator-hash comparator b))))

(check ((map comparator? (list reals <)) (#t #f))
       ((map comparator-ordered? (list pairs bare (make-pair-comparator reals bare))) (#t #f #f))
       ((map comparator-hashable? (list lists bare)) (#t #f))
       ((list ((comparator-type-test-predicate reals) 'a)
              ((comparator-equality-predicate reals) 1 1.)
              ((comparator-ordering-predicate reals) 2 1)
              (eq? (comparator-hash-function reals) number-hash))
        (#f #t #f #t))
       ((map comparator-test-type (list pairs lists vectors) '((1 . a) (1 a) #(1 a))) (#f #f #f))
       ((map comparator-check-type (list pairs lists vectors) '((1 . 2) (1) #(1))) (#t #t #t))
       ((map alike? (list pairs lists vectors) '((1 . 2) (1) #(1)) '((1. . 2) (1.) #(1.)))
        (#t #t #t))
       ((<? pairs '(1 . 3) '(2 . 1) '(2 . 2)) #t)
       ((<? lists '() '(1) '(1 5) '(2)) #t)
       ((<? vectors #() #(9) #(1 5) #(2 1)) #t)
       ((list (>? reals 3 2 2) (>=? reals 3 2 2) (<=? reals 1 1 2) (=? reals 1 1 2)) (#f #t #t #f))
       ((map (lambda (make) (=? (make) (list 1) (list 1)))
             (list make-eq-comparator make-eqv-comparator make-equal-comparator))
        (#f #f #t))
       ((comparator-if<=> reals 1 1. 'less 'same 'more) same)
       ((comparator-if<=> "b" "a" 'less 'same 'more) more))

(define-record-type box (box content) box? (content unbox))

(comparator-register-default!
 (make-comparator box? #t (lambda (a b) (< (unbox a) (unbox b))) unbox))

(check ((<? default '() '(1) '(1 2) #f #t #\a "a" "b" 'a 'b 1 1+i 2. #(2) #(1 1) #u8(1) #u8(2)) #t)
       ((alike? default '(1/2 #(1e20 2+0.i)) '(.5 #(100000000000000000000 2))) #t)
       ((alike? default (list (box 1)) (list (box 1))) #t)
       ((<? default (box 1) (box 2)) #t)
       ((=? default car cdr) #f)
       ((equal? (map default-hash '(#t #\a "a" a 1.5))
                (list (boolean-hash #t) (char-hash #\a) (string-hash "a") (symbol-hash 'a)
                      (number-hash 1.5)))
        #t)
       ((= (char-ci-hash #\a) (char-ci-hash #\A)) #t)
       ((= (string-ci-hash "a") (string-ci-hash "A")) #t)
       ((< -1 (hash-salt) (hash-bound)) #t))

(check-fails (<? bare 'a 'b) (comparator-hash bare 'a) (comparator-check-type reals 'a)
             (make-comparator 1 2 3 4) (boolean-hash 1) (number-hash 'a) (symbol-hash "a"))

(report)
