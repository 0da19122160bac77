;;; SRFI 98: environment variables.  R7RS has taken it over.

(define-library (srfi 98)
  (export get-environment-variable get-environment-variables))
