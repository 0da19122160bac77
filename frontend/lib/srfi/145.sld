;;; SRFI 145: assumptions.  They are checked at every optimisation level.

(define-library (srfi 145)
  (export assume)
  (begin
    (define-syntax assume
      (syntax-rules ()
        ((_ test message ...) (or test (error "assumption failed:" 'test message ...)))))))
