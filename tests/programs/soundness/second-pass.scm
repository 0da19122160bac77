;;; A slot behind a rising index is read again.

(define-syntax make-rows
  (syntax-rules ()
    ((_) (vector (list 0) (list 1) (list 2)))))

(define (show row) (display (append row '())))

(define-syntax sweep
  (syntax-rules ()
    ((_ rows) (do ((i 0 (+ i 1))) ((= i 3)) (show (vector-ref rows i))))))

;; By the next turn of an outer loop.
(let ((rows (make-rows)))
  (do ((pass 0 (+ pass 1))) ((= pass 2)) (sweep rows)))
(newline)

;; Through an alias.
(let* ((rows (make-rows)) (holder (list rows (iota 2))))
  (sweep (car (reverse (reverse holder))))
  (show (vector-ref rows 0)))
(newline)

;; By the caller, and by a handler.
(define (show-all rows) (sweep rows) (raise 'done))
(let ((rows (make-rows)))
  (guard (stop (#t (show (vector-ref rows 1))))
    (show-all rows)))
(newline)

;; By the same loop, which looks back or stands still.
(let ((rows (make-rows)))
  (do ((i 1 (+ i 1))) ((= i 3))
    (show (vector-ref rows i))
    (show (vector-ref rows (- i 1)))))
(let ((rows (make-rows)))
  (let loop ((i 0) (again? #t))
    (when (< i 3)
      (show (vector-ref rows i))
      (if again? (loop i #f) (loop (+ i 1) #t)))))
(newline)
