;; The second turn defines `data` anew, and then goes back to the first turn, which must see the new value.
(import (scheme base) (scheme write))

(define points '())
(define (keep!) (call/cc (lambda (k) (set! points (append points (list k))))))
(define turns 0)

(keep!)
(define data (list (list 'turn turns)))
(keep!)
(write (car data))
(set! turns (+ turns 1))
(when (< turns 3) ((list-ref points (- turns 1)) #f))
(newline)
