;;; SRFI 87: => in case clauses.  R7RS has taken it over.

(define-library (srfi 87)
  (export case else =>))
