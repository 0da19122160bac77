;;; SRFI 16: procedures of variable arity.  R7RS has taken it over.

(define-library (srfi 16)
  (export case-lambda))
