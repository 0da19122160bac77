;;; SRFI 23: error reporting.  R7RS has taken it over.

(define-library (srfi 23)
  (export error))
