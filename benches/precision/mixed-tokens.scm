;; One parser builds a document from symbols, booleans and strings. Only a small part of it is read.
(import (scheme base) (scheme write))

;; The tokens of the document: a symbol opens an element, #f closes one, and a string is text.
(define books-left 10000)
(define pending '(shelf))

(define (next-token!)
  (when (null? pending)
    (set! books-left (- books-left 1))
    (set! pending
          (if (< books-left 0)
              '(#f)
              (list 'book 'code (number->string books-left) #f 'blurb (make-string 200 #\w) #f #f))))
  (let ((token (car pending)))
    (set! pending (cdr pending))
    token))

(define (parse-element name)
  (let more ((children '()))
    (let ((token (next-token!)))
      (cond ((not token) (cons name (reverse children)))
            ((symbol? token) (more (cons (parse-element token) children)))
            (else (more (cons token children)))))))

(define shelf (parse-element (next-token!)))

(define listing
  (let ((port (open-output-string)))
    (for-each (lambda (book) (write-string (cadr (assq 'code (cdr book))) port)) (cdr shelf))
    (get-output-string port)))

(display (string-length listing))
(newline)
