;;; The parts of complex numbers, in rectangular and polar form.

(define (real-part z)
  (cond ((not (%is z complex)) (check-number z))
        ((%has-fl-parts z) (%fl-real-part z))
        (else (%real-part z))))

(define (imag-part z)
  (cond ((not (%is z complex)) (check-number z) 0)
        ((%has-fl-parts z) (%fl-imag-part z))
        (else (%imag-part z))))

(define (make-rectangular real imaginary) (%make-complex (check-real real) (check-real imaginary)))

(define (make-polar radius direction)
  (if (eq? (check-real radius) 0)
      (begin (check-real direction) 0)
      (%make-complex (* radius (cos (check-real direction)))
                     (if (eq? direction 0) 0 (* radius (sin direction))))))

(define (magnitude z)
  (cond ((not (%is z complex)) (abs z))
        ((%has-fl-parts z) (%fl-hypot (%fl-real-part z) (%fl-imag-part z)))
        (else (rational-sqrt (+ (square (%real-part z)) (square (%imag-part z)))))))

(define (angle z)
  (cond ((%is z complex) (atan (%imag-part z) (%real-part z)))
        ((has-minus-sign? z) pi)
        ((nan? z) z)
        (else 0)))
