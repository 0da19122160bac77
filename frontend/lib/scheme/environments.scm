;;; The environments of eval.  One is only a description until something is evaluated in it.

;; IMPORTS is a list of import sets, or #t for the interaction environment.  NUMBER is #f until the
;; expander has definitions to remember for it.
(define-record-type environment-specifier
  (make-environment imports number)
  environment?
  (imports environment-imports)
  (number environment-number set-environment-number!))

(define (environment . import-sets) (make-environment import-sets #f))

(define the-interaction-environment (make-environment #t #f))
(define (interaction-environment) the-interaction-environment)

(define the-report-environment (environment '(scheme r5rs)))

(define the-null-environment
  (environment '(only (scheme r5rs)
                      ... => _ and begin case cond define define-syntax delay do else if lambda let
                      let* let-syntax letrec letrec-syntax or quasiquote quote set! syntax-rules
                      unquote unquote-splicing)))

(define (of-version version environment)
  (if (eq? version 5) environment (%fail "expected the version 5, got" version)))

(define (scheme-report-environment version) (of-version version the-report-environment))
(define (null-environment version) (of-version version the-null-environment))
