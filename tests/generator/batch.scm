; Generated programs. The arguments are the numbers of the first and the last to run.
(define first-program (string->number (car (cdr (command-line)))))
(define last-program (string->number (car (cdr (cdr (command-line))))))
(define (chosen? number) (<= first-program number last-program))

; The vector hides the callee, or every program would be inlined into the top level.
(define entry (make-vector 1 #f))
(define (run main)
  (vector-fill! entry main)
  ((vector-ref entry 0))
  (display "--\n"))
