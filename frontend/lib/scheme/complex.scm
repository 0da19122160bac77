;;; The parts of complex numbers, in rectangular and polar form.

(define (real-part z) (if (%is z complex) (%real-part z) (check-number z)))
(define (imag-part z) (if (%is z complex) (%imag-part z) (begin (check-number z) 0)))

(define (make-rectangular real imaginary) (%make-complex (check-real real) (check-real imaginary)))

(define (make-polar radius direction)
  (if (eq? (check-real radius) 0)
      (begin (check-real direction) 0)
      (%make-complex (* radius (cos (check-real direction)))
                     (if (eq? direction 0) 0 (* radius (sin direction))))))

(define (magnitude z)
  (cond ((not (%is z complex)) (abs z))
        ((%complex-is-exact z) (rational-sqrt (+ (square (%real-part z)) (square (%imag-part z)))))
        (else (%fl-hypot (%real-part z) (%imag-part z)))))

(define (angle z)
  (cond ((%is z complex) (atan (%imag-part z) (%real-part z)))
        ((negative? z) pi)
        (else 0)))
