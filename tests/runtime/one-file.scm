;;; Several ports on one file, which die at different times in different modes.
(define (churn) (length (make-list (read) 0)))

(define ports (list (open-output-file "shared") (open-output-file "shared")))
(define reader (open-input-file "shared"))
(write-string "first port" (car ports))
(write-string "2nd" (cadr ports))
(churn)
(write-string "!" (cadr ports))
(write (read-line reader))

(write-string "a long line that must not come back" (open-output-file "replaced"))
(call-with-output-file "replaced" (lambda (port) (write-string "short" port)))
(churn)
(write (length ports))
