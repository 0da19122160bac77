;;; Optional arguments that the string procedures of SRFIs 13 and 130 share.

(define-library (shared string-arguments)
  (export optional-lambda substring-lambda substrings-lambda)
  (begin
    ;; A procedure with REQUIRED parameters and then optional ones.  A DEFAULT sees those before it.
    (define-syntax optional-lambda
      (syntax-rules ()
        ((_ (required ...) ((name default) ...) body ...)
         (gather-clauses () (required ...) ((name default) ...) (let () body ...)))))

    (define-syntax gather-clauses
      (syntax-rules ()
        ((_ (clause ...) given () body)
         (case-lambda clause ... (given body)))
        ((_ (clause ...) (given ...) ((name default) binding ...) body)
         (gather-clauses (clause ... ((given ...) (let* ((name default) binding ...) body)))
                         (given ... name)
                         (binding ...)
                         body))))

    ;; As optional-lambda, and last come START and END, which delimit a part of TEXT.
    (define-syntax substring-lambda
      (syntax-rules ()
        ((_ required (binding ...) (text start end) body ...)
         (optional-lambda required (binding ... (start 0) (end (string-length text)))
           (check-range start end (string-length text))
           body ...))))

    ;; A procedure whose last four arguments are optional, and delimit parts of two strings.
    (define-syntax substrings-lambda
      (syntax-rules ()
        ((_ required (text start end) other-part body ...)
         (substring-lambda required ((start 0) (end (string-length text))) other-part
           (check-range start end (string-length text))
           body ...))))))
