; One object in 500 survives a phase of 48 MB.  The next phase makes 36 MB of buffers of one size.
(define (records count)
  (do ((i 0 (+ i 1))
       (records '() (cons (vector i i i) records)))
      ((= i count) records)))

(define (thin items)
  (do ((items items (cdr items))
       (i 0 (+ i 1))
       (kept '() (if (= 0 (modulo i 500)) (cons (car items) kept) kept)))
      ((null? items) kept)))

(let* ((size (read))
       (kept (thin (records 1000000)))
       (buffers (map (lambda (i) (make-bytevector size 1)) (iota (quotient 36000000 size)))))
  (list (apply + (map bytevector-length buffers))
        (apply + (map (lambda (record) (vector-ref record 1)) kept))))
