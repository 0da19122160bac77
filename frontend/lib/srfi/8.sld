;;; SRFI 8: binding to multiple values.

(define-library (srfi 8)
  (export receive)
  (begin
    (define-syntax receive
      (syntax-rules ()
        ((_ formals expression body0 body ...)
         (let*-values ((formals expression)) body0 body ...))))))
