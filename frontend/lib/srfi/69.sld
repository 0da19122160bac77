;;; SRFI 69: basic hash tables, which are those of SRFI 125.

(define-library (srfi 69)
  (export make-hash-table hash-table? alist->hash-table hash-table-equivalence-function
          hash-table-hash-function hash-table-ref hash-table-ref/default hash-table-set!
          hash-table-delete! hash-table-exists? hash-table-update! hash-table-update!/default
          hash-table-size hash-table-keys hash-table-values hash-table-walk hash-table-fold
          hash-table->alist hash-table-copy hash-table-merge!
          hash string-hash string-ci-hash hash-by-identity)
  (import (except (srfi 125) hash-table-copy hash-table-merge!) (shared hash-storage))
  (begin
    ;; SRFI 125 would make the copy immutable, and keep the values that TABLE has.

    (define hash-table-copy
      (case-lambda
        ((table) (copy-hash-table table))
        ((table mutable?) (copy-hash-table table))))

    (define (hash-table-merge! table other)
      (hash-table-walk other (lambda (key value) (store! table key value)))
      table)))
