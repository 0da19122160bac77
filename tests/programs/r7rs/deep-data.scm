; equal?, write and read on a list of millions, on nesting millions deep, and on a long cycle.
; HRAC_GC_EVERY=1M

;; The checked runs, which alone set this variable, are too slow for the full size.
(define size (if (get-environment-variable "HRAC_GC_EVERY") 10000 2000000))

(define (long last) (append (make-list (- size 1) 0) (list last)))

(define (deep innermost)
  (do ((count 0 (+ count 1))
       (result innermost (list result)))
      ((= count size) result)))

(define (written object)
  (let ((port (open-output-string)))
    (write object port)
    (get-output-string port)))

;; Each element or level is written as two characters.
(define (beyond-two-each object) (- (string-length (written object)) (* 2 size)))

(define (ring last)
  (let ((items (long last)))
    (set-cdr! (list-tail items (- size 1)) items)
    items))

(define (show . results) (write results) (newline))

(show (equal? (long 1) (long 1)) (equal? (long 1) (long 2)) (beyond-two-each (long 1)))
(show (equal? (deep 1) (deep 1)) (equal? (deep 1) (deep 2)) (beyond-two-each (deep 1)))
(show (equal? (deep 'a) (read (open-input-string (written (deep 'a))))))
(show (equal? (ring 1) (ring 1)) (equal? (ring 1) (ring 2)))
