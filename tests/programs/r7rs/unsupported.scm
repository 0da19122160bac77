; What is not supported is an error that says so, never a wrong result.
(define (complain thunk)
  (guard (condition (#t (display (error-object-message condition)) (newline)))
    (thunk)))

(complain (lambda () ((call/cc (lambda (k) k)) 1)))
(complain (lambda () (sqrt -4)))
(complain (lambda () (expt -8 1/3)))
(complain (lambda () (read (open-input-string "1+2i"))))
(complain (lambda () (eval '(+ 1 2) (environment '(scheme base)))))
