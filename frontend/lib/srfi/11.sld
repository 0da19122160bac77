;;; SRFI 11: syntax for receiving multiple values.  R7RS has taken it over.

(define-library (srfi 11)
  (export let-values let*-values))
