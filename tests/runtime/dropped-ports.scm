;;; Drops ports without closing them, some at once and some after they have grown old.
(define count (read))
(define recent (make-vector 10 #f))

(define (round-trip n)
  (let ((port (open-output-file "number")))
    (write n port)
    (vector-set! recent (remainder n 10) port)
    (read (open-input-file "number"))))

(do ((n 0 (+ n 1))
     (sum 0 (+ sum (round-trip n))))
    ((= n count) (if (vector-ref recent 0) sum 'lost)))
