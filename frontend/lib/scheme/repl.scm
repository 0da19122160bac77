;;; The read-eval-print loop.

;; Evaluates each datum of PORT in the interaction environment, and prints its values.  An error, a
;; recursion without end or Ctrl-C ends only that evaluation.
(define repl
  (case-lambda
    (() (repl (current-input-port)))
    ((port)
     (set! on-entry check-for-trouble)
     (%note-interrupts)
     (%take-interrupt)
     (let loop ()
       (when (read-eval-print port)
         (flush-output-port)
         (loop))))))

;; Whether the loop goes on.
(define (read-eval-print port)
  (call/cc
   (lambda (return)
     (define (stop object)
       (flush-output-port)
       (put-string "error: " (current-error-port))
       (describe-exception object (current-error-port))
       (newline (current-error-port))
       (flush-output-port (current-error-port))
       (return (not (eq? object interruption))))
     (with-exception-handler
      stop
      (lambda ()
        (let ((form (read port)))
          (set! stop-evaluation stop)
          (and (not (eof-object? form))
               (begin (%print-result (eval form)) #t))))))))

;; Takes an error object to the REPL, past the handlers of the evaluated code.
(define stop-evaluation #f)

(define interruption (make-error-object #f 0 "interrupted" '()))

(define (check-for-trouble)
  (cond ((%take-interrupt) (stop-evaluation interruption))
        ((%stack-is-low) (stop-evaluation (make-error-object #f 0 "stack overflow" '())))))
