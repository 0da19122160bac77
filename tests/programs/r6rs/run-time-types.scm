; Types that are made at run time share a level with their like, and mix with those of forms.
(import (rnrs) (only (scheme base) include write-string error-object?))
(include "../r7rs/support/check.scm")

(define (subtype name parent . fields)
  (make-record-type-descriptor name parent #f #f #f
                               (list->vector (map (lambda (field) (list 'mutable field)) fields))))

(define (plain type) (make-record-constructor-descriptor type #f #f))
(define (make type . contents) (apply (record-constructor (plain type)) contents))
(define (field type index record) ((record-accessor type index) record))

(define base (subtype 'base #f 'a))
(define bare (subtype 'bare base))
(define leaf (subtype 'leaf bare 'b 'c))
(define sibling (subtype 'sibling bare 'd))
(define-record-type written (parent-rtd bare (plain bare)) (fields e))
(define inner (subtype 'inner (record-type-descriptor written) 'f))
(define innermost (subtype 'innermost inner 'g))

(define types (list base bare leaf sibling (record-type-descriptor written) inner innermost))
(define (types-of record)
  (map record-type-name (filter (lambda (type) ((record-predicate type) record)) types)))

(define a-leaf (make leaf 1 2 3))
(define deep (make innermost 1 2 3 4))
((record-mutator leaf 0) a-leaf 'two)

(define twins
  (make-record-constructor-descriptor base #f (lambda (new) (lambda (a) (cons (new a) (new (- a)))))))
(define leaf-twins
  ((record-constructor
    (make-record-constructor-descriptor leaf (make-record-constructor-descriptor bare twins #f)
                                        (lambda (inherit) (lambda (n) ((inherit n) n n)))))
   7))
((record-mutator leaf 1) (car leaf-twins) 0)

(check ((map types-of (list (make base 1) (make bare 1) a-leaf (make sibling 1 2) (make-written 1 2) deep 5))
        ((base) (base bare) (base bare leaf) (base bare sibling) (base bare written)
         (base bare written inner innermost) ()))
       ((list (field base 0 a-leaf) (field leaf 0 a-leaf) (field leaf 1 a-leaf)) (1 two 3))
       ((list (field base 0 deep) (written-e deep) (field inner 0 deep) (field innermost 0 deep)) (1 2 3 4))
       ((map (lambda (record) (record-type-name (record-rtd record))) (list a-leaf deep (make-written 1 2)))
        (leaf innermost written))
       ((map (lambda (record) (list (field base 0 record) (field leaf 1 record)))
             (list (car leaf-twins) (cdr leaf-twins)))
        ((7 0) (-7 7))))

(check-fails (make leaf 1 2) (make leaf 1 2 3 4) (make bare) (field sibling 0 a-leaf) (written-e a-leaf))
(report)
