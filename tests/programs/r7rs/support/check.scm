;;; What the tests of the report share.  A test prints each check that fails, and then a count.

(define passed 0)

(define (record! form actual expected)
  (cond ((equal? actual expected) (set! passed (+ passed 1)))
        (else
         (write (list form 'gave actual 'not expected))
         (newline))))

;; Takes clauses of an expression and the datum that it must give.
(define-syntax check
  (syntax-rules ()
    ((_ (expression expected) ...)
     (begin (record! 'expression expression 'expected) ...))))

(define (fails? thunk)
  (guard (condition (#t (error-object? condition)))
    (thunk)
    #f))

(define-syntax check-fails
  (syntax-rules ()
    ((_ expression ...)
     (begin (record! 'expression (fails? (lambda () expression)) #t) ...))))

(define-syntax all-values
  (syntax-rules ()
    ((_ expression) (call-with-values (lambda () expression) list))))

(define (report)
  (write passed)
  (write-string " checks passed")
  (newline))
