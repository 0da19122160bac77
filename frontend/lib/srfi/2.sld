;;; SRFI 2: an and that binds variables.

(define-library (srfi 2)
  (export and-let*)
  (begin
    (define-syntax and-let*
      (syntax-rules ()
        ((_ ()) #t)
        ((_ () body ...) (let () body ...))
        ;; With no body, the last clause gives the value.
        ((_ ((variable expression))) (let ((variable expression)) variable))
        ((_ ((expression))) expression)
        ((_ ((variable expression) clause ...) body ...)
         (let ((variable expression)) (and variable (and-let* (clause ...) body ...))))
        ((_ ((expression) clause ...) body ...)
         (and expression (and-let* (clause ...) body ...)))
        ((_ ((item . items) clause ...) body ...)
         (syntax-error "expected (variable expression), (expression) or a variable, got"
                       (item . items)))
        ;; The binding rejects what is not a variable.
        ((_ (variable clause ...) body ...)
         (and-let* (((let ((variable variable)) variable)) clause ...) body ...))))))
