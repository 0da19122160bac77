;;; A global changes between calls, or during one, or is not set yet when its reader is first called.

(define (report ready?) (display (if ready? (append between '()) (iota 1))))

(report #f)
(define between (list 1))
(report #t)
(set! between (list 2))
(report #t)

(define during (list 3))
(define (advance! count)
  (when (> count 0)
    (set! during (cons count during))
    (advance! (- count 1))))
(define (report-twice)
  (display during)
  (advance! (length during))
  (display during))

(report-twice)
(report-twice)
(newline)
