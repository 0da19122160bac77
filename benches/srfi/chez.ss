;;; The names of SRFI 69 for Chez's own tables.  They are macros, so that the calls are direct.

(define-syntax make-hash-table
  (syntax-rules (eq? eqv? string=?)
    ((_) (make-hashtable equal-hash equal?))
    ((_ eq?) (make-eq-hashtable))
    ((_ eqv?) (make-eqv-hashtable))
    ((_ string=?) (make-hashtable string-hash string=?))))

(define-syntax hash-table-set! (identifier-syntax hashtable-set!))
(define-syntax hash-table-ref/default (identifier-syntax hashtable-ref))
(define-syntax hash-table-delete! (identifier-syntax hashtable-delete!))
(define-syntax hash-table-size (identifier-syntax hashtable-size))
