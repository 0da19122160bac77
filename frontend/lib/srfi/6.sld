;;; SRFI 6: basic string ports.  R7RS has taken it over.

(define-library (srfi 6)
  (export open-input-string open-output-string get-output-string))
