;;; A payload is read under a tag that its object did not have at first.

(define (fresh n) (list (list n)))
(define (first-number entry) (if (eq? (car entry) 'read) (caar (cdr entry)) 0))

(define (retag! entry) (set-car! entry 'read))

(let ((entries (list (cons 'read (fresh 1)) (cons 'skip (fresh 2)))))
  (display (map first-number entries))
  (retag! (cadr entries))
  (display (map first-number entries)))

;; The tag is in a slot, and the store's index is computed.
(let ((entries (list (vector 'skip (fresh 3)) (vector 'skip (fresh 4)))))
  (display (iota 2))
  (vector-set! (car entries) (- (length entries) 2) 'read)
  (display (map (lambda (entry) (if (eq? (vector-ref entry 0) 'read) (vector-ref entry 1) 0))
                entries)))

;; The tag is made while the program runs, and an alias reads the payload without a test.
(let* ((made (cons (string->symbol "read") (fresh 5)))
       (skipped (cons 'skip (fresh 6)))
       (entries (list made skipped)))
  (display (map first-number entries))
  (display (cdr skipped)))

;; Only one of the ways to the read has tested the tag.
(define (payloads entries tested?)
  (map (lambda (entry) (if (if tested? (eq? (car entry) 'read) (pair? entry)) (cdr entry) 0))
       entries))

(for-each (lambda (tested?)
            (display (payloads (list (cons 'read (fresh 1)) (cons 'skip (fresh 2))) tested?)))
          '(#t #f))

;; The tag is the open end of a list that a loop is building.
(define (ending-in tag items)
  (if (null? items) tag (cons (fresh (car items)) (ending-in tag (cdr items)))))

(define (last-number items)
  (if (eq? (cdr items) 'end) (caar (car items)) (last-number (cdr items))))

(display (map last-number (list (cons (fresh 7) 'end) (ending-in 'end '(8 9)))))
(newline)
