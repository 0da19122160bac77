; Lists that are built in a loop keep their order of effects, and survive an escape half way.
(import (scheme base) (scheme write))

(define (noisy xs)
  (cond ((null? xs) (display "end ") 'tail)
        ((odd? (car xs)) (noisy (cdr xs)))
        (else (display (car xs))
              (let ((x (car xs)))
                (cons x (cons (- x) (noisy (cdr xs))))))))

(write (noisy '(1 2 3 4)))
(newline)

;; The result of the call is also a car, so no hole can stand for it.
(define (nest n)
  (if (= n 0)
      '()
      (let ((inner (nest (- n 1))))
        (cons inner inner))))

(write (nest 3))
(newline)

(write (call/cc (lambda (leave) (map (lambda (x) (if (= x 3) (leave 'left) x)) '(1 2 3 4)))))
(newline)
