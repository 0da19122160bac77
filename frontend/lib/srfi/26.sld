;;; SRFI 26: notation for fixing some of a procedure's arguments.

(define-library (srfi 26)
  (export cut cute)
  (begin
    (define-syntax cut
      (syntax-rules ()
        ((_ item0 item ...) (specialise () () item0 item ...))))

    (define-syntax cute
      (syntax-rules ()
        ((_ item0 item ...) (evaluate-then-cut () item0 item ...))))

    ;; Moves each item to the call, and gives each slot a parameter.
    (define-syntax specialise
      (syntax-rules (<> <...>)
        ((_ parameters call) (lambda parameters call))
        ((_ (parameter ...) (operator operand ...) <...>)
         (lambda (parameter ... . rest) (apply operator operand ... rest)))
        ((_ parameters call <...> item ...)
         (syntax-error "<...> must come last, and after the procedure"))
        ((_ (parameter ...) (done ...) <> item ...)
         (specialise (parameter ... slot) (done ... slot) item ...))
        ((_ parameters (done ...) expression item ...)
         (specialise parameters (done ... expression) item ...))))

    (define-syntax evaluate-then-cut
      (syntax-rules (<> <...>)
        ((_ (done ...)) (cut done ...))
        ((_ (done ...) <> item ...) (evaluate-then-cut (done ... <>) item ...))
        ((_ (done ...) <...> item ...) (evaluate-then-cut (done ... <...>) item ...))
        ((_ (done ...) expression item ...)
         (let ((value expression)) (evaluate-then-cut (done ... value) item ...)))))))
