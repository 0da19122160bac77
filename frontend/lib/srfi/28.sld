;;; SRFI 28: basic format strings.

(define-library (srfi 28)
  (export format)
  (begin
    ;; A destination before the template is an extension that many implementations have.
    (define (format first . objects)
      (cond ((string? first) (format->string first objects))
            ((null? objects) (%fail "expected a string, got" first))
            ((not first) (format->string (car objects) (cdr objects)))
            (else
             (write-formatted (car objects) (cdr objects)
                              (if (eq? first #t) (current-output-port) first)))))

    (define (format->string template objects)
      (let ((port (open-output-string)))
        (write-formatted template objects port)
        (get-output-string port)))

    (define (write-formatted template objects port)
      (define end (string-length template))
      (define (write-text index objects)
        (when (%fx-less index end)
          (let ((char (string-ref template index)) (next (%fx-add index 1)))
            (cond ((not (eq? char #\~))
                   (write-char char port)
                   (write-text next objects))
                  ((eq? next end) (%fail "incomplete escape sequence at the end of" template))
                  (else (write-escape (string-ref template next) (%fx-add next 1) objects))))))
      (define (write-escape code next objects)
        (case code
          ((#\a #\s)
           (when (null? objects)
             (%fail "too few values for" template))
           (if (eq? code #\a) (display (car objects) port) (write (car objects) port))
           (write-text next (cdr objects)))
          ((#\% #\~)
           (write-char (if (eq? code #\%) #\newline #\~) port)
           (write-text next objects))
          (else (%fail "unknown escape sequence:" (string #\~ code)))))
      (write-text 0 objects))))
