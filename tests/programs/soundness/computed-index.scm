;;; A slot that no constant index reads is read at a computed one.

(define (make-triple) (vector (list 0) (list 1) (list 2)))

(let ((triple (make-triple)))
  (display (append (vector-ref triple 0) '()))
  (display (vector-ref triple (length (iota 2)))))

;; The index has a range, whose two ends are both read.
(let ((triple (make-triple)))
  (for-each (lambda (n) (display (append (vector-ref triple (if (odd? n) 1 2)) '())))
            (iota 2)))

;; A store at a computed index is read at a constant one, and the other way round.
(let ((triple (make-triple)) (one (length (iota 1))))
  (vector-set! triple one (list 3))
  (vector-set! triple 2 (list 4))
  (display (list (vector-ref triple 1) (vector-ref triple (+ one 1)))))

;; Slots past the last that the analysis tells apart.
(let ((long (make-vector 70000 #f)))
  (vector-set! long 65535 (list 5))
  (vector-set! long 69999 (list 6))
  (display (list (iota 1) (vector-ref long 69999))))
(newline)
