;;; The program behind `hrac repl`.  Without arguments it evaluates its standard input.
;;;
;;; Otherwise they name two pipes.  Each entry comes on the first, as its length in bytes on a line
;;; and then its text.  On the second, "." says that the entry is done and "x" that it called exit.
(import (scheme base) (scheme file) (scheme process-context) (hrac repl))

(define (serve entries replies)
  (define (reply char)
    (write-char char replies)
    (flush-output-port replies))
  (define (read-length total)
    (let ((byte (read-u8 entries)))
      (cond ((eof-object? byte) #f)
            ((= byte (char->integer #\newline)) total)
            (else (read-length (+ (* total 10) (- byte (char->integer #\0))))))))
  (define (loop)
    (let ((length (read-length 0)))
      (when length
        (repl (open-input-string (utf8->string (read-bytevector length entries))))
        (reply #\.)
        (loop))))
  (dynamic-wind list loop (lambda () (reply #\x))))

(let ((arguments (cdr (command-line))))
  (if (null? arguments)
      (repl)
      (serve (open-binary-input-file (car arguments)) (open-output-file (cadr arguments)))))
