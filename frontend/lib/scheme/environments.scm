;;; The environments of eval.  One is only a description until something is evaluated in it.

;; IMPORTS is a list of import sets, or #t for the interaction environment.  NAME is the expander's
;; number for it, as a string, and STORE has its variables.  Both are #f at first.
(define-record-type environment-specifier
  (make-environment imports name store)
  environment?
  (imports environment-imports)
  (name environment-name set-environment-name!)
  (store environment-store set-environment-store!))

(define (environment . import-sets) (make-environment import-sets #f #f))

(define the-interaction-environment (make-environment #t #f #f))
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
