;; A string tells entries apart only if nothing changes it. Each key here is changed after a collection.
(import (scheme base) (scheme write))

(define (collect) (write (length (make-list 3 0))))

(define (show-under-a entries)
  (for-each (lambda (entry) (when (equal? (car entry) "a") (write (cadr entry)))) entries)
  (newline))

;; Through an alias.
(let* ((key (make-string 1 #\b))
       (entries (list (list key (list 'alias)))))
  (collect)
  (string-set! key 0 #\a)
  (show-under-a entries))

;; Through the entry, by a procedure that copies.
(let ((entries (list (list (string-copy "b") (list 'copied)))))
  (collect)
  (string-copy! (caar entries) 0 "a")
  (for-each (lambda (entry) (when (string=? (car entry) "a") (write (cadr entry)))) entries)
  (newline))
