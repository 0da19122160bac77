;;; Roots, powers and the transcendental functions.
;;;
;;; Where an exact argument has an exact result, as in (exp 0) and (sqrt 1/4), that is given.  Each
;;; case with a complex result is behind a test that the optimiser can decide, so that a program
;;; which never gets there keeps its unboxed doubles.

;; Applies the primitive ON-COMPLEX or ON-DOUBLE to Z.
(define-syntax by-kind
  (syntax-rules ()
    ((_ z on-complex on-double)
     (if (%is z complex) (on-complex z) (on-double (%to-float z))))))

(define (exp z) (if (eq? z 0) 1 (by-kind z %complex-exp %fl-exp)))
(define (sin z) (if (eq? z 0) 0 (by-kind z %complex-sin %fl-sin)))
(define (cos z) (if (eq? z 0) 1 (by-kind z %complex-cos %fl-cos)))
(define (tan z) (if (eq? z 0) 0 (by-kind z %complex-tan %fl-tan)))
(define (asin z) (if (eq? z 0) 0 (let ((z (off-real-axis z))) (by-kind z %complex-asin %fl-asin))))
(define (acos z) (if (eq? z 1) 0 (let ((z (off-real-axis z))) (by-kind z %complex-acos %fl-acos))))

;; Beyond -1 and 1 the real axis is a branch cut of asin and acos.  The sign of a zero imaginary part
;; chooses a side of it, and these are the sides that the formulas of R7RS give.
(define (off-real-axis z)
  (cond ((%is z complex) z)
        ((< 1 z) (%make-complex z -0.0))
        ((< z -1) (%make-complex z 0.0))
        (else z)))

;; The cuts of atan are on the imaginary axis.  R7RS makes it an odd function there too, and an exact
;; zero has no sign to say so.
(define (complex-atan z)
  (if (and (eq? (%real-part z) 0) (< (%imag-part z) -1))
      (- (%complex-atan (- z)))
      (%complex-atan z)))

(define atan
  (case-lambda
    ((z) (if (eq? z 0) 0 (by-kind z complex-atan %fl-atan)))
    ((y x)
     (cond ((not (and (%is y exact) (%is x exact))) (%fl-atan2 (%to-float y) (%to-float x)))
           ((not (and (eq? y 0) (>= x 0))) (angle-of-exact y x))
           ((eq? x 0) (%fail "undefined for 0 and" x))
           (else 0)))))

;; Y and X may be beyond the range of doubles, and only their ratio matters.
(define (angle-of-exact y x)
  (let ((unit (exact-power 2 (excess-scale (max (abs y) (abs x))))))
    (%fl-atan2 (%to-float (/ y unit)) (%to-float (/ x unit)))))

(define log
  (case-lambda
    ((z)
     (cond ((eq? z 1) 0)
           ((%is z complex) (complex-log z))
           ((positive? z) (real-log z))
           ((has-minus-sign? z) (%make-complex (real-log (- z)) pi))
           (else (real-log z))))
    ((z base) (/ (log z) (log base)))))

(define (real-log x)
  (if (%is x bignum ratio) (log-of-exact x) (%fl-log (%to-float x))))

;; Exact parts may be beyond the range of doubles.
(define (complex-log z)
  (let ((scale (excess-scale-of-complex z)))
    (if (eq? scale 0)
        (%complex-log z)
        (+ (%complex-log (/ z (exact-power 2 scale))) (* scale (%fl-log 2.0))))))

(define (excess-scale-of-complex z)
  (if (%has-fl-parts z)
      0
      (excess-scale (max (abs (%real-part z)) (abs (%imag-part z))))))

;; The logarithm of Q's magnitude to base two, to within one.
(define (scale q) (- (%integer-length (%numerator q)) (%integer-length (%denominator q))))

;; The power of two to divide Q by to bring it into the range of doubles: zero if it is there.
(define (excess-scale q)
  (if (< (abs (scale q)) 1000) 0 (scale q)))

(define (log-of-exact q)
  (let ((scale (excess-scale q)))
    (+ (%fl-log (%to-float (/ q (exact-power 2 scale))))
       (* scale (%fl-log 2.0)))))

(define (sqrt z)
  (cond ((%is z flonum) (if (%fl-less z 0.0) (sqrt-of-negative z) (%fl-sqrt z)))
        ((%is z complex) (complex-sqrt z))
        ((negative? z) (sqrt-of-negative z))
        (else (rational-sqrt z))))

(define (sqrt-of-negative x)
  (%make-complex 0 (if (%is x flonum) (%fl-sqrt (- x)) (rational-sqrt (- x)))))

(define (rational-sqrt q)
  (if (and (%is q fixnum) (< q least-rounded-integer)) (sqrt-of-short q) (sqrt-of-exact q)))

;; The root of a+bi is p+qi, where p is the root of (|z|+a)/2 and q is b/2p.
(define (complex-sqrt z)
  (let* ((size (magnitude z))
         (p (and (exact? size) (rational-sqrt (/ (+ size (%real-part z)) 2)))))
    (cond ((%is p exact) (%make-complex p (/ (%imag-part z) (* 2 p))))
          ;; Unlike C, the report gives no root on the negative imaginary axis.
          ((and (eqv? (%imag-part z) -0.0) (<= (%real-part z) 0))
           (%complex-sqrt (%make-complex (%real-part z) 0.0)))
          (else
           (let ((unit (exact-power 2 (quotient (excess-scale-of-complex z) 2))))
             (* (%complex-sqrt (/ z (square unit))) unit))))))

;; Below this, every integer is a double.
(define least-rounded-integer 9007199254740992)

(define (sqrt-of-short n)
  (let ((root (%fl-sqrt (%to-float n))))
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
    (%to-float (* (+ below below 1) (exact-power 2 (- -1 shift))))))

(define (expt base power)
  (if (and (eq? base 2) (%is power fixnum) (%fx-less-equal 0 power) (%fx-less power 62))
      (%fx-shift-left 1 power)
      (any-power base power)))

(define (any-power base power)
  (cond ((%is base complex) (complex-power base power))
        ((%is power complex) (complex-power base power))
        ((and (exact? base) (exact-integer? power)) (exact-power base power))
        ((eq? power 0) 1)
        ((eq? power 2) (square base))
        ((and (%is power flonum ratio) (negative? base) (finite? power) (not (integer? power)))
         (* (real-power (- base) power) (%complex-exp (%make-complex 0 (* pi power)))))
        ;; The nearest double of a large power has lost its parity.
        ((and (exact-integer? power) (has-minus-sign? base))
         (* (if (odd? power) -1 1) (%fl-pow (- base) (%to-float power))))
        (else (real-power base power))))

(define (real-power base power)
  (if (and (%is base bignum ratio) (positive? base) (< (abs power) 2))
      (small-power-of-exact base (%to-float power))
      (%fl-pow (%to-float base) (%to-float power))))

;; One of BASE and POWER is complex.
(define (complex-power base power)
  (cond ((exact-integer? power)
         (if (exact? base) (exact-complex-power base power) (inexact-complex-power base power)))
        ((not (zero? base)) (exp (* power (log base))))
        ((zero? power) 1.0)
        ((positive? (real-part power)) (if (and (exact? base) (exact? power)) 0 0.0))
        (else (%fail "undefined for 0 and" power))))

;; The runtime holds the powers of integers to the same.
(define most-bits-of-power 4294967296)

(define (exact-complex-power z power)
  (cond ((or (= z +i) (= z -i)) (by-squaring z (modulo power 4)))
        ((negative? power) (exact-complex-power (/ z) (- power)))
        ((> power (/ most-bits-of-power (bits-per-factor z)))
         (%fail "the result is too large" (%unspecified)))
        (else (by-squaring z power))))

;; How much longer the parts of a product get, at most, with each factor of Z.
(define (bits-per-factor z)
  (let* ((common (lcm (%denominator (%real-part z)) (%denominator (%imag-part z))))
         (norm (+ (square (* common (%real-part z))) (square (* common (%imag-part z))))))
    (/ (real-log (max norm (square common))) (%fl-log 4.0))))

;; A product of complex numbers that overflows is a NaN, and so is one over a product that
;; underflows.  So a result near the ends of the doubles is worked out again, apart from its scale.
(define (inexact-complex-power z power)
  (let ((product (by-squaring z (abs power))))
    (cond ((< 1e-300 (larger-part product) 1e300) (if (negative? power) (/ product) product))
          ((eq? power 1) z)
          ((and (finite? z) (not (zero? z))) (scaled-power z power))
          ((negative? power) (by-squaring (/ z) (- power)))
          (else product))))

(define (larger-part z) (max (abs (real-part z)) (abs (imag-part z))))

;; Each number here is a pair: a complex number near one, and an exponent of two.
(define (scaled-power z power)
  (define (normalised z exponent)
    (let ((excess (scale (exact (larger-part z)))))
      (cons (times-power-of-two z (- excess)) (+ exponent excess))))
  (define (times a b) (normalised (* (car a) (car b)) (+ (cdr a) (cdr b))))
  (let loop ((result (cons 1 0)) (factor (normalised z 0)) (count (abs power)))
    (let ((result (if (odd? count) (times result factor) result)))
      (cond ((> count 1) (loop result (times factor factor) (quotient count 2)))
            ((negative? power) (times-power-of-two (/ (car result)) (- (cdr result))))
            (else (times-power-of-two (car result) (cdr result)))))))

;; The power may be beyond the range of doubles, so it is applied in thirds.  Past 3000, the product
;; of any double is zero or infinite.
(define (times-power-of-two z exponent)
  (let* ((exponent (max -3000 (min exponent 3000)))
         (third (quotient exponent 3))
         (factor (%fl-pow 2.0 (%to-float third))))
    (* z factor factor (%fl-pow 2.0 (%to-float (- exponent third third))))))

(define (by-squaring base power)
  (cond ((eq? power 0) 1)
        ((eq? power 1) base)
        ((odd? power) (* base (by-squaring base (- power 1))))
        (else (square (by-squaring base (quotient power 2))))))

;; Q may be beyond the range of doubles, though its POWER, between -2 and 2, is not.
(define (small-power-of-exact q power)
  (let* ((scale (excess-scale q))
         (exponent (* scale (exact power)))
         (whole (round exponent)))
    (times-power-of-two (* (%fl-pow (%to-float (/ q (exact-power 2 scale))) power)
                           (%fl-pow 2.0 (%to-float (- exponent whole))))
                        whole)))

(define (exact-power base power)
  (cond ((negative? power) (/ (exact-power base (- power))))
        ((not (%is base ratio)) (%integer-power base power))
        ;; The longer part goes first, so that a result which is too large is refused at once.
        ((< -1 base 1)
         (let ((bottom (%integer-power (%denominator base) power)))
           (%make-ratio (%integer-power (%numerator base) power) bottom)))
        (else
         (%make-ratio (%integer-power (%numerator base) power)
                      (%integer-power (%denominator base) power)))))

(define pi 3.141592653589793)
