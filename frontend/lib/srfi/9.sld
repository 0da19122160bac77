;;; SRFI 9: record types.  R7RS has taken it over.

(define-library (srfi 9)
  (export define-record-type))
