;; One stack is known by two names, and a new pair is filled in after a list has taken it.
(import (scheme base) (scheme write))

(define (collect) (write (length (make-list 3 0))))
(define (make-stack) (list '()))
(define (push! stack item) (set-car! stack (cons item (car stack))))

(define first (make-stack))
(define second (make-stack))
(define either (if (= (length (make-list 2 0)) 2) first second))
(push! either (list (list 'pushed)))
(push! second (list (list 'unread)))
(collect)
(write (car first))
(write (length (car second)))
(newline)

(let* ((cell (list #f))
       (holder (list cell)))
  (set-car! cell (list (list 'filled)))
  (collect)
  (write holder)
  (newline))
