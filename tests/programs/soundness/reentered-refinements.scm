;;; A continuation runs again the last read of a slot, the last message and the last read of a global.

(define again #f)
(define (mark!) (call/cc (lambda (k) (set! again k))))
(define (repeat-once!) (when again (let ((k again)) (set! again #f) (k #f))))
(define (show items) (display (append items '())))

(let ((rows (vector (list 0) (list 1) (list 2))))
  (do ((i 0 (+ i 1))) ((= i 3))
    (when (= i 1) (mark!))
    (show (vector-ref rows i)))
  (repeat-once!))

(define (make-object once always)
  (lambda (message) (if (eq? message 'once) once always)))

(let ((object (make-object (list 3) (list 4))))
  (mark!)
  (show (object 'once))
  (show (object 'always))
  (repeat-once!))

(define data (list 5))
(define (report) (mark!) (show data))
(report)
(set! data (list 6))
(repeat-once!)
(newline)
