;; A test of a tag says less where two objects may be equal: 1.0 is `=` to 1, and a copy of a string is not `eq?` to it.
(import (scheme base) (scheme write))

(define (collect) (write (length (make-list 3 0))))

(let ((rows (list (list 1 (list 'exact)) (list 1.0 (list 'inexact)) (list 2 (list 'other)))))
  (for-each (lambda (row) (collect) (when (= (car row) 1) (write (cadr row)))) rows)
  (newline))

(let ((rows (list (list (make-string 1 #\a) (list 'copy)) (list "b" (list 'other)))))
  (for-each (lambda (row) (collect) (unless (eq? (car row) "a") (write (cadr row)))) rows)
  (newline))
