; What is not supported is an error that says so, never a wrong result.
(define (complain thunk)
  (guard (condition (#t (display (error-object-message condition)) (newline)))
    (thunk)))

(complain (lambda () ((call/cc (lambda (k) k)) 1)))
(complain (lambda () (eval '(+ 1 2) (environment '(scheme base)))))
