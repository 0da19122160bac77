;; Complex numbers: syntax, arithmetic, the functions of the report and their branch cuts.
(import (scheme base) (scheme complex) (scheme inexact) (scheme read) (scheme write))

(define (show . items) (write items) (newline))
(define (message thunk) (guard (problem (#t (error-object-message problem))) (thunk)))

;; To six places, so that the last bits of the C library do not matter.
(define (rounded z)
  (let ((round-part (lambda (x) (/ (round (* x 1e6)) 1e6))))
    (make-rectangular (round-part (real-part z)) (round-part (imag-part z)))))

(show +i -i 1+2i 1/2-3/4i 1.5+2i -0.0-0.0i +inf.0-inf.0i +nan.0+1i 3+0i 2@0 #e1.5+.5i #i1+0i #x10+ai)
(show '(1+i . #(2+i (3.5+i))) `(4+i ,(+ 4 +i)) (case (* +i 2) ((1 +2i) 'found) (else 'missed)))
(show (map string->number '("1+2i" "+i" "i" "1+i+i" "1e3-1e-3i")) (string->number "1-10i" 2))
(show (read (open-input-string "(1-i #(+2.5i) |+i|)")) (number->string 255+1/2i 16))
(show (string->number (number->string 0.1-0.0i 2) 2) (number->string 0.5+inf.0i 2))

(show (number? +i) (complex? +i) (real? +i) (real? 1+0.0i) (rational? +i) (integer? 2+0.0i))
(show (exact? 1+i) (inexact? 1.0+i) (finite? 1+inf.0i) (infinite? 1+inf.0i) (nan? 1+nan.0i))
(show (zero? 0.0+0.0i) (= 1+2i 1.0+2.0i 1+2i) (= 1 1.0+0.0i) (= 1/3+i (inexact 1/3+i)))
(show (eqv? 1+2i 1+2i) (eqv? 1+2i 1.0+2.0i) (eqv? 1+0.0i 1-0.0i) (equal? '(1+2i) (list (+ 1 +2i))))

(show (+ 1+2i 3-2i) (- 1+2i) (* +i +i) (* 2+3i 4-5i) (/ 1+2i 3-4i) (/ +2i) (square 1+i))
(show (+ 1.5 +i) (- 1 0.0+0.0i) (* 2.0 +inf.0+1i) (/ 1.0+1.0i 2) (/ 1e300+1e300i 1e300+1e300i))
(show (* 100000000000000000000+i 100000000000000000000-i) (exact 1.5+0.0i) (exact .5+.25i) (inexact +i))
(show (real-part 1+2i) (imag-part 1+2i) (imag-part 1.5) (magnitude 3+4i) (magnitude 3e300+4e300i))
(show (real-part 1.5-2.0i) (imag-part 1.5-2.0i) (real-part -0.0+1.0i) (real-part 2.5))
(show (make-rectangular 1 0) (make-rectangular 1 2.0) (make-polar 2 0) (rounded (make-polar 2 1)))
(show (angle 5) (angle -1) (angle +i) (angle -1.0-0.0i))

(show (sqrt -4) (sqrt -1/4) (sqrt -4.0) (sqrt -2) (sqrt -3+4i) (sqrt -1.0+0.0i) (sqrt -1.0-0.0i))
(show (expt +i 2) (expt 1+i -2) (expt 1.0+i 0) (expt 0 1+i) (rounded (expt -8 1/3)) (rounded (expt +i +i)))
(show (log -1) (log -1.0-0.0i) (rounded (log (* +i (expt 10 400)))) (rounded (exp +i)))
(show (map rounded (list (sin 1+i) (cos 1+i) (tan 1+i) (sqrt +i))))
(show (map rounded (list (asin 2) (asin -2) (acos 2) (acos -2) (atan +2i) (atan -2i))))

(for-each (lambda (thunk) (show (message thunk)))
          (list (lambda () (< 1 +i))
                (lambda () (floor 1.5+i))
                (lambda () (abs +i))
                (lambda () (atan +i 1))
                (lambda () (quotient 4+i 2))
                (lambda () (/ +i 0))
                (lambda () (+ +i 'a))
                (lambda () (exact +inf.0+i))
                (lambda () (make-rectangular +i 1))))
(show (log 0.0) (log -0.0))
;; Operands that the compiler cannot see, and enough results to fill the heap.
(define inexact-parts (read (open-input-string "(1.5+2.0i -0.5+4.0i 0.0-0.0i)")))
(define (combinations a b zero) (list (+ a b) (- a b) (* a b) (+ zero zero) (- zero zero) (* a 2)))
(show (apply combinations inexact-parts))
(show (do ((count 0 (+ count 1)) (sum 0.0+0.0i (+ sum (car inexact-parts)))) ((= count 500) sum)))
