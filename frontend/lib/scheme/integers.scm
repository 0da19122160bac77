;;; Integer division, divisors and bits.

(define (even? n)
  (cond ((%is n fixnum) (%eq (%fx-and n 1) 0))
        ((%is n bignum) (%eq (%bitwise-and n 1) 0))
        (else (%equal (%remainder n 2) 0))))

(define (odd? n) (not (even? n)))

(define (quotient n d) (%quotient n d))
(define (remainder n d) (%remainder n d))
(define (modulo n d) (%modulo n d))

(define (truncate-quotient n d) (%quotient n d))
(define (truncate-remainder n d) (%remainder n d))
(define (truncate/ n d) (values (%quotient n d) (%remainder n d)))

(define (floor-quotient n d)
  (cond ((or (%is n flonum) (%is d flonum)) (inexact-floor-quotient n d))
        ((and (%less n 0) (%less 0 d)) (%sub (%quotient (%add n 1) d) 1))
        ((and (%less 0 n) (%less d 0)) (%sub (%quotient (%sub n 1) d) 1))
        (else (%quotient n d))))

;; Adding one to a large double would round.
(define (inexact-floor-quotient n d)
  (let ((truncated (%quotient n d)))
    (cond ((eq? (negative? n) (negative? d)) truncated)
          ((zero? (%remainder n d)) truncated)
          (else (inexact (floor (/ (exact n) (exact d))))))))

(define (floor-remainder n d) (%modulo n d))
(define (floor/ n d) (values (floor-quotient n d) (%modulo n d)))

(define (check-integer n)
  (if (integer? n) n (%fail "expected an integer, got" n)))

(define gcd (left-associative gcd-of-two (() 0) ((n) (abs (check-integer n)))))
(define lcm (left-associative lcm-of-two (() 1) ((n) (abs (check-integer n)))))

(define (gcd-of-two a b)
  (cond ((and (%is a fixnum) (%is b fixnum))
         (if (eq? b 0) (abs a) (gcd-of-two b (%remainder a b))))
        ((and (exact-integer? a) (exact-integer? b)) (%gcd a b))
        (else (inexact (%gcd (exact (check-integer a)) (exact (check-integer b)))))))

(define (lcm-of-two a b)
  (let ((divisor (gcd-of-two a b)))
    (if (zero? divisor)
        divisor
        (abs (* a (quotient b divisor))))))

(define (exact-integer-sqrt n)
  (let ((root (%integer-sqrt n)))
    (values root (- n (square root)))))

;;; Bits, as in two's complement with endless copies of the sign

(define (bitwise-not n) (%sub -1 (check-exact-integer n)))

(define (check-exact-integer n)
  (%check n fixnum bignum)
  n)

(define bitwise-and (left-associative bits-of-both (() -1) ((n) (check-exact-integer n))))
(define bitwise-ior (left-associative bits-of-either (() 0) ((n) (check-exact-integer n))))
(define bitwise-xor (left-associative bits-of-one (() 0) ((n) (check-exact-integer n))))

(define (bits-of-both a b)
  (if (and (%is a fixnum) (%is b fixnum)) (%fx-and a b) (%bitwise-and a b)))

(define (bits-of-either a b)
  (if (and (%is a fixnum) (%is b fixnum)) (%fx-or a b) (%bitwise-or a b)))

(define (bits-of-one a b)
  (if (and (%is a fixnum) (%is b fixnum)) (%fx-xor a b) (%bitwise-xor a b)))

(define (arithmetic-shift n count)
  (cond ((not (and (%is n fixnum) (%is count fixnum) (%fx-less -62 count) (%fx-less count 62)))
         (%shift n count))
        ((%fx-less count 0) (%fx-shift-right n (%fx-sub 0 count)))
        (else (%mul n (%fx-shift-left 1 count)))))

(define (integer-length n) (%integer-length n))
