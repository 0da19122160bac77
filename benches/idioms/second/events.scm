;; Variants as tagged lists: the payload of a debug event is never read.
(import (scheme base) (scheme write) (scheme cxr))

(define (range from to)
  (if (>= from to) '() (cons from (range (+ from 1) to))))

(define (observe tick)
  (case (modulo tick 4)
    ((0) (list 'sale tick (range 0 (modulo tick 7))))
    ((1) (list 'refund tick (range 0 (modulo tick 3))))
    (else (list 'debug tick (range tick (+ tick 120))))))

(define (record-day ticks)
  (do ((tick 0 (+ tick 1)) (log '() (cons (observe tick) log)))
      ((= tick ticks) (reverse log))))

(define (total amounts)
  (if (null? amounts) 0 (+ (car amounts) (total (cdr amounts)))))

(define (value-of event)
  (case (car event)
    ((sale) (total (caddr event)))
    ((refund) (- (total (caddr event))))
    (else 0)))

(define (latest log)
  (if (null? (cdr log)) (cadr (car log)) (latest (cdr log))))

(define log (record-day 40000))
(write (list (total (map value-of log)) (latest log)))
(newline)
