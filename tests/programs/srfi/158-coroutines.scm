;;; The generators of SRFI 158 that re-enter continuations.

(import (scheme base) (scheme write) (srfi 158))
(include "../r7rs/support/check.scm")

(define (counter)
  (make-coroutine-generator (lambda (yield) (do ((n 0 (+ n 1))) (#f) (yield n)))))

(define (for-each-answer yield question)
  (yield 1)
  (yield (raise-continuable question)))

(define (try source) (guard (condition (else (list 'caught condition))) (source)))

(check
 ((generator->list (counter) 3) (0 1 2))
 ((generator-map->list cons (make-for-each-generator string-for-each "ab") (counter))
  ((#\a . 0) (#\b . 1)))
 ((generator->list (make-for-each-generator generator-for-each (gtake (counter) 2))) (0 1))
 ((let ((source (make-coroutine-generator (lambda (yield) 'ignored))))
    (map eof-object? (list (source) (source))))
  (#t #t))
 ;; An exception goes to the handlers of the call that is in progress.
 ((let ((source (make-coroutine-generator (lambda (yield) (yield 1) (raise 'oops) (yield 2)))))
    (list (source) (try source) (eof-object? (source))))
  (1 (caught oops) #t))
 ((let ((source (make-for-each-generator for-each-answer 2)))
    (list (try source) (with-exception-handler - source) (eof-object? (source))))
  (1 -2 #t)))

(check-fails (make-coroutine-generator 1) ((make-for-each-generator for-each 1)))

(report)
