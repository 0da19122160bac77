;;; Numbers: their predicates, arithmetic, rounding and conversions.

(define (number? object) (%is object number))
(define (complex? object) (%is object number))
(define (real? object) (%is object real))
(define (exact-integer? object) (%is object fixnum bignum))

(define (rational? object)
  (if (%is object flonum)
      (%fl-less (%fl-abs object) +inf.0)
      (%is object fixnum bignum ratio)))

(define (integer? object)
  (if (%is object flonum)
      (%fl-equal (%fl-sub object (%fl-floor object)) 0.0)
      (%is object fixnum bignum)))

(define (check-number z)
  (%check z number)
  z)

(define (check-real x)
  (%check x number)
  (%check x real)
  x)

(define (exact? z) (not (inexact? z)))

(define (inexact? z)
  (if (%is z complex)
      (%has-fl-parts z)
      (%is (check-number z) flonum)))

;; Whether TEST holds of Z or, if that is complex, of either of its parts.
(define-syntax any-part?
  (syntax-rules ()
    ((_ (x z) test)
     (if (%is z complex)
         (or (let ((x (%real-part z))) test)
             (let ((x (%imag-part z))) test))
         (let ((x (check-number z))) test)))))

(define (finite? z) (not (any-part? (x z) (not (rational? x)))))
(define (infinite? z) (any-part? (x z) (and (%is x flonum) (%fl-equal (%fl-abs x) +inf.0))))
(define (nan? z) (any-part? (x z) (and (%is x flonum) (not (%fl-equal x x)))))

;;; Order

(define = (comparison (a b) (%equal a b)))
(define < (comparison (a b) (%less a b)))
(define > (comparison (a b) (%less b a)))
(define <= (comparison (a b) (%less-equal a b)))
(define >= (comparison (a b) (%less-equal b a)))

(define (zero? z) (%equal z 0))
(define (positive? x) (%less 0 x))
(define (negative? x) (%less x 0))
(define (has-minus-sign? x) (or (negative? x) (eqv? x -0.0)))

(define max
  (case-lambda
    ((a b) (extremum (if (%less a b) b a) a b))
    ((a . others) (fold-left (lambda (a b) (max a b)) (check-real a) others))))

(define min
  (case-lambda
    ((a b) (extremum (if (%less b a) b a) a b))
    ((a . others) (fold-left (lambda (a b) (min a b)) (check-real a) others))))

;; CHOICE is A or B, and A if they are unordered.  Inexactness and NaN are contagious.
(define (extremum choice a b)
  (cond ((%is b flonum) (if (%fl-equal b b) (%to-float choice) b))
        ((%is a flonum) (%to-float choice))
        (else choice)))

;;; Arithmetic

;; A procedure that combines its arguments from the left with the primitive COMBINE.  CLAUSES
;; handle fewer than two.
(define-syntax left-associative
  (syntax-rules ()
    ((_ combine clause ...)
     (case-lambda
       ((a b) (combine a b))
       clause ...
       ((a b c) (combine (combine a b) c))
       ((a b c d) (combine (combine (combine a b) c) d))
       ((a . others)
        (let loop ((result a) (others others))
          (if (null? others)
              result
              (loop (combine result (car others)) (cdr others)))))))))

(define + (left-associative %add (() 0) ((z) (check-number z))))
(define * (left-associative %mul (() 1) ((z) (check-number z))))
;; Subtracting from zero would not negate 0.0.
(define - (left-associative %sub ((z) (%mul z -1))))
(define / (left-associative %div ((z) (%div 1 z))))

(define (add1 z) (%add z 1))
(define (sub1 z) (%sub z 1))
(define (1+ z) (%add z 1))
(define (1- z) (%sub z 1))
(define (square z) (%mul z z))

(define (abs x)
  (cond ((%is x flonum) (%fl-abs x))
        ((%less x 0) (%sub 0 x))
        (else x)))

;;; Fractions and rounding

(define (numerator q)
  (cond ((not (%is (check-real q) flonum)) (%numerator q))
        ((zero? q) q)
        (else (%to-float (%numerator (exact q))))))

(define (denominator q)
  (if (%is (check-real q) flonum) (%to-float (%denominator (exact q))) (%denominator q)))

(define (floor x)
  (cond ((%is (check-real x) flonum) (%fl-floor x))
        ((%is x ratio) (floor-quotient (%numerator x) (%denominator x)))
        (else x)))

(define (ceiling x)
  (cond ((%is (check-real x) flonum) (%fl-ceiling x))
        ((%is x ratio) (+ (floor x) 1))
        (else x)))

(define (truncate x)
  (cond ((%is (check-real x) flonum) (%fl-truncate x))
        ((%is x ratio) (quotient (%numerator x) (%denominator x)))
        (else x)))

(define (round x)
  (cond ((%is (check-real x) flonum) (%fl-round x))
        ((%is x ratio)
         (let* ((denominator (%denominator x))
                (nearest (floor-quotient (+ (%numerator x) (quotient denominator 2)) denominator)))
           (if (and (eq? denominator 2) (odd? nearest))
               (- nearest 1)
               nearest)))
        (else x)))

(define (rationalize x tolerance)
  (check-real x)
  (check-real tolerance)
  (cond ((and (exact? x) (exact? tolerance))
         (let ((x-unit (%denominator x)) (tolerance-unit (%denominator tolerance)))
           (simplest-around (* (%numerator x) tolerance-unit)
                            (* (abs (%numerator tolerance)) x-unit)
                            (* x-unit tolerance-unit))))
        ((or (nan? x) (nan? tolerance)) +nan.0)
        ((infinite? tolerance) (if (infinite? x) +nan.0 0.0))
        ((infinite? x) x)
        (else (inexact (or (and (%is x flonum) (rationalize-in-fixnums x (abs (inexact tolerance))))
                           (rationalize (exact x) (exact tolerance)))))))

;; The exact values of doubles take bignums.  So this rounds them to multiples of a unit, and tries an
;; interval that is surely too wide and one that is surely too narrow.  It gives #f unless they agree.
(define (rationalize-in-fixnums x tolerance)
  (let ((size (+ (abs x) tolerance)))
    (and (< size 1e15)
         (let* ((unit (expt 2 (- 52 (integer-length (exact (floor size))))))
                (middle (exact (floor (* x unit))))
                (radius (exact (floor (* tolerance unit))))
                (wide (and (> radius 2) (simplest-around middle (+ radius 3) unit))))
           (and wide (= wide (simplest-around middle (- radius 2) unit)) wide)))))

;; The simplest rational within RADIUS/UNIT of MIDDLE/UNIT.
(define (simplest-around middle radius unit)
  (cond ((<= (abs middle) radius) 0)
        ((negative? middle) (- (simplest-around (- middle) radius unit)))
        (else
         ;; Its continued fraction follows those of the bounds A/B and C/D until they part.  P/Q is the
         ;; latest convergent.
         (let next ((a (- middle radius)) (b unit) (c (+ middle radius)) (d unit)
                    (p 1) (q 0) (earlier-p 0) (earlier-q 1))
           (let* ((whole (quotient a b))
                  (a-rest (- a (* whole b)))
                  (c-rest (- c (* whole d)))
                  (whole-p (+ (* whole p) earlier-p))
                  (whole-q (+ (* whole q) earlier-q)))
             (cond ((zero? a-rest) (%make-ratio whole-p whole-q))
                   ((>= c-rest d) (%make-ratio (+ whole-p p) (+ whole-q q)))
                   (else (next d c-rest b a-rest whole-p whole-q p q))))))))

;;; Conversions

(define (inexact z) (if (%is z complex) (%complex-to-inexact z) (%to-float z)))

(define (exact z)
  (cond ((%is z flonum) (%fl-to-exact z))
        ((%is z complex) (%complex-to-exact z))
        (else (check-number z))))

(define (exact->inexact z) (if (%is z complex) (%complex-to-inexact z) (%to-float z)))
(define (inexact->exact z) (exact z))

(define number->string
  (case-lambda
    ((z) (%number-to-string z 10))
    ((z radix) (%number-to-string z radix))))

(define string->number
  (case-lambda
    ((text) (string->number text 10))
    ((text radix)
     (let ((result (%string-to-number text radix)))
       (if (string? result) (%string-to-complex text radix) result)))))
