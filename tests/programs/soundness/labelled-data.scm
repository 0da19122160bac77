;; `read` closes cycles last of all. A search by tags must find what they lead to.
(import (scheme base) (scheme write) (scheme read))

(define (parse text) (read (open-input-string text)))

(let ((entries (parse "(#0=(key (1) #0#) (#1=other (2)) #0# (#1# (3)))")))
  (for-each (lambda (entry)
              (write (length (make-list 3 0)))
              (when (eq? (car entry) 'other) (write (cadr entry))))
            entries)
  (write (cadr (car (cddr (assq 'key entries)))))
  (newline))

(let ((entries (parse "#0=(#0# (key (4)) . #0#)")))
  (write (length (make-list 3 0)))
  (write (cadr (assq 'key entries)))
  (newline))

(write (parse "#;#0=(in a comment) #0#"))
(write (guard (e ((read-error? e) 'refused)) (parse "(#0=#;#1=(#0#) 5 #1#)")))
(newline)
