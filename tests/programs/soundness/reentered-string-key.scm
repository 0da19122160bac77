;; The string seems to be filled before it becomes a key. But a continuation fills it again.
(import (scheme base) (scheme write))

(define again #f)
(define entries '())

(define (make-key)
  (let ((key (make-string 1 #\c)))
    (string-set! key 0 (call/cc (lambda (k) (set! again k) #\b)))
    key))

(let ((key (make-key)))
  (when (null? entries)
    (set! entries (list (list key (list 'found))))
    (write (length (make-list 3 0)))
    (again #\a)))

(for-each (lambda (entry) (when (equal? (car entry) "a") (write (cadr entry)))) entries)
(newline)
