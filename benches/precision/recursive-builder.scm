;; One recursive parser builds every level of a document, and recurs through a procedure value.
;; The program displays one small element of each book, and no blurb.
(import (scheme base) (scheme write))

;; The tokens of the document: "<name" opens an element, ">" closes one, and the rest are text.
(define books-left 10000)
(define pending (list "<library" "<shelf"))

(define (next-token!)
  (when (null? pending)
    (set! books-left (- books-left 1))
    (set! pending
          (if (< books-left 0)
              (list ">")
              (list "<book" "<code" (number->string books-left) ">" "<blurb" (make-string 200 #\w) ">" ">"))))
  (let ((token (car pending)))
    (set! pending (cdr pending))
    token))

(define (parse-text token) token)

(define (parser-for token) (if (char=? (string-ref token 0) #\<) parse-element parse-text))

(define (parse-element opening)
  (let more ((children '()))
    (let ((token (next-token!)))
      (if (string=? token ">")
          (cons (string->symbol (string-copy opening 1)) (reverse children))
          (more (cons ((parser-for token) token) children))))))

(define shelf (assq 'shelf (cdr (parse-element (next-token!)))))

(define listing
  (let ((port (open-output-string)))
    (for-each (lambda (book) (display (cadr (assq 'code (cdr book))) port)) (cdr shelf))
    (get-output-string port)))

(display (string-length listing))
(newline)
