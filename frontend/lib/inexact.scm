;;; Roots, powers and the transcendental functions, and what is real of complex numbers.
;;;
;;; Where an exact argument has an exact result, as in (exp 0) and (sqrt 1/4), that is given.

(define (fail-complex z)
  (%fail "complex numbers are not supported, and the result is not real for" z))

(define (exp z) (if (eq? z 0) 1 (%fl-exp (inexact z))))
(define (sin z) (if (eq? z 0) 0 (%fl-sin (inexact z))))
(define (cos z) (if (eq? z 0) 1 (%fl-cos (inexact z))))
(define (tan z) (if (eq? z 0) 0 (%fl-tan (inexact z))))
(define (asin z) (if (eq? z 0) 0 (%fl-asin (sine-or-cosine z))))
(define (acos z) (if (eq? z 1) 0 (%fl-acos (sine-or-cosine z))))

(define (sine-or-cosine z)
  (if (< 1 (abs z)) (fail-complex z) (inexact z)))

(define atan
  (case-lambda
    ((z) (if (eq? z 0) 0 (%fl-atan (inexact z))))
    ((y x)
     (cond ((not (and (exact? y) (exact? x))) (%fl-atan2 (inexact y) (inexact x)))
           ((not (and (eq? y 0) (>= x 0))) (angle-of-exact y x))
           ((eq? x 0) (%fail "undefined for 0 and" x))
           (else 0)))))

;; Y and X may be beyond the range of doubles, and only their ratio matters.
(define (angle-of-exact y x)
  (let ((unit (exact-power 2 (excess-scale (max (abs y) (abs x))))))
    (%fl-atan2 (inexact (/ y unit)) (inexact (/ x unit)))))

(define log
  (case-lambda
    ((z)
     (cond ((eq? z 1) 0)
           ((negative? z) (fail-complex z))
           ((%is z bignum ratio) (log-of-exact z))
           (else (%fl-log (inexact z)))))
    ((z base) (/ (log z) (log base)))))

;; The logarithm of Q's magnitude to base two, to within one.
(define (scale q) (- (%integer-length (%numerator q)) (%integer-length (%denominator q))))

;; The power of two to divide Q by to bring it into the range of doubles: zero if it is there.
(define (excess-scale q)
  (if (< (abs (scale q)) 1000) 0 (scale q)))

(define (log-of-exact q)
  (let ((scale (excess-scale q)))
    (+ (%fl-log (inexact (/ q (exact-power 2 scale))))
       (* scale (%fl-log 2.0)))))

(define (sqrt z)
  (cond ((negative? z) (fail-complex z))
        ((%is z flonum) (%fl-sqrt z))
        ((and (%is z fixnum) (< z least-rounded-integer)) (sqrt-of-short z))
        (else (sqrt-of-exact z))))

;; Below this, every integer is a double.
(define least-rounded-integer 9007199254740992)

(define (sqrt-of-short n)
  (let ((root (%fl-sqrt (inexact n))))
    (if (and (integer? root) (= (square (exact root)) n))
        (exact root)
        root)))

(define (sqrt-of-exact q)
  (let* ((top (root-of-square (%numerator q)))
         (bottom (and top (root-of-square (%denominator q)))))
    (if bottom
        (%make-ratio top bottom)
        (irrational-sqrt q))))

(define (root-of-square n)
  (let ((root (%integer-sqrt n)))
    (and (= (square root) n) root)))

;; Scaled to over 60 bits, the root lies strictly between two integers.  It has the same nearest
;; double as their mean.
(define (irrational-sqrt q)
  (let* ((shift (- 64 (quotient (scale q) 2)))
         (scaled (quotient (%shift (%numerator q) (* 2 shift)) (%denominator q)))
         (below (%integer-sqrt scaled)))
    (inexact (* (+ below below 1) (exact-power 2 (- -1 shift))))))

(define (expt base power)
  (cond ((and (exact? base) (exact-integer? power)) (exact-power base power))
        ((eq? power 0) 1)
        ((eq? power 2) (square base))
        ((and (negative? base) (finite? power) (not (integer? power))) (fail-complex base))
        ;; The nearest double of a large power has lost its parity.
        ((and (negative? base) (exact-integer? power))
         (* (if (odd? power) -1 1) (%fl-pow (- base) (inexact power))))
        ((and (%is base bignum ratio) (positive? base) (< (abs power) 1))
         (root-of-exact base (inexact power)))
        (else (%fl-pow (inexact base) (inexact power)))))

;; Q may be beyond the range of doubles, though its POWER, between -1 and 1, is not.
(define (root-of-exact q power)
  (let* ((scale (excess-scale q))
         (exponent (* scale (exact power)))
         (whole (round exponent)))
    (* (%fl-pow (inexact (/ q (exact-power 2 scale))) power)
       (%fl-pow 2.0 (inexact (- exponent whole)))
       (%fl-pow 2.0 (inexact whole)))))

(define (exact-power base power)
  (cond ((negative? power) (/ (exact-power base (- power))))
        ((%is base ratio)
         (%make-ratio (%integer-power (%numerator base) power)
                      (%integer-power (%denominator base) power)))
        (else (%integer-power base power))))

;;; Complex numbers

(define (real-part z) (check-number z))
(define (imag-part z) (check-number z) 0)
(define (magnitude z) (abs z))
(define (angle z) (if (negative? z) (%fl-acos -1.0) 0))

(define (make-rectangular real imaginary)
  (if (eq? imaginary 0) (check-number real) (fail-complex imaginary)))

(define (make-polar radius direction)
  (if (eq? direction 0) (check-number radius) (fail-complex direction)))
