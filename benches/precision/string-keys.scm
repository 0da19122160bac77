;; Objects are association lists with string keys, as many JSON readers give them. Only "size" is read.
(import (scheme base) (scheme write) (srfi 1))

(define (describe n)
  (list (cons "name" (string-append "file" (number->string n)))
        (cons "preview" (make-string 200 #\p))
        (cons "size" (modulo (* n 31) 4096))))

(define files (list-tabulate 10000 describe))

(display (fold (lambda (file total) (+ total (string-length (number->string (cdr (assoc "size" file)))))) 0 files))
(newline)
