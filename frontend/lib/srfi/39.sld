;;; SRFI 39: parameter objects.  R7RS has taken it over.

(define-library (srfi 39)
  (export make-parameter parameterize))
