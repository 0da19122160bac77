; Evaluates generated programs. The arguments are the numbers of the first and the last to run, and
; the variable LOADER says how. Program 7 is the file 7.scm, which starts with an import.
(import (scheme base) (scheme eval) (scheme file) (scheme load) (scheme process-context)
        (scheme read) (scheme repl) (scheme write))

(define (read-forms port)
  (let ((form (read port)))
    (if (eof-object? form) '() (cons form (read-forms port)))))

(define (eval-each forms environment)
  (for-each (lambda (form) (eval form environment)) forms))

(define (run file)
  (case (string->symbol (get-environment-variable "LOADER"))
    ((eval) (eval-each (call-with-input-file file read-forms) (interaction-environment)))
    ((eval-apart)
     (let ((forms (call-with-input-file file read-forms)))
       (eval-each (cdr forms) (apply environment (cdr (car forms))))))
    ((load) (load file))
    ((load-apart) (load file (environment '(scheme base))))))

(do ((number (string->number (list-ref (command-line) 1)) (+ number 1)))
    ((> number (string->number (list-ref (command-line) 2))))
  (run (string-append (number->string number) ".scm"))
  (display "--\n"))
