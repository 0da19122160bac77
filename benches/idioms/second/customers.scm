;; Association lists as objects: no key selects a customer's history once it has been scored.
(import (scheme base) (scheme write))

(define (lookup key object)
  (let ((entry (assoc key object)))
    (if entry (cdr entry) (error "no such key" key))))

(define (purchases id count)
  (do ((day 0 (+ day 1)) (history '() (cons (cons day (modulo (* id day) 89)) history)))
      ((= day count) history)))

(define (largest history)
  (let loop ((history history) (found '()))
    (cond ((null? history) found)
          ((> (cdar history) 80) (loop (cdr history) (cons (caar history) found)))
          (else (loop (cdr history) found)))))

(define (load-customer id)
  (let ((history (purchases id 800)))
    `((id . ,id) (history . ,history) (big-days . ,(largest history)))))

(define (load-all count)
  (if (zero? count) '() (cons (load-customer count) (load-all (- count 1)))))

(define (shoppers-on day customers)
  (let loop ((customers customers) (ids 0))
    (cond ((null? customers) ids)
          ((memv day (lookup 'big-days (car customers)))
           (loop (cdr customers) (+ ids (lookup 'id (car customers)))))
          (else (loop (cdr customers) ids)))))

(define customers (load-all 1200))
(write (map (lambda (day) (shoppers-on day customers)) '(1 10 100 700)))
(newline)
