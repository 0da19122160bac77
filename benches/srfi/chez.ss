;;; Takes the place of a benchmark's first line under Chez Scheme.  It maps the names of SRFI 69 to
;;; Chez's own tables, with macros so that the calls are direct.

(import (except (chezscheme) make-hash-table))

(define-syntax make-hash-table
  (syntax-rules (eq? eqv? string=?)
    ((_) (make-hashtable equal-hash equal?))
    ((_ eq?) (make-eq-hashtable))
    ((_ eqv?) (make-eqv-hashtable))
    ((_ string=?) (make-hashtable string-hash string=?))))

(alias hash-table-set! hashtable-set!)
(alias hash-table-ref/default hashtable-ref)
(alias hash-table-delete! hashtable-delete!)
(alias hash-table-size hashtable-size)
