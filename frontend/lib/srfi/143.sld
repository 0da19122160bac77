;;; SRFI 143: fixnums.  An argument or a result that is not a fixnum is an error.

(define-library (srfi 143)
  (export fx-width fx-greatest fx-least fixnum? fx=? fx<? fx>? fx<=? fx>=?
          fxzero? fxpositive? fxnegative? fxodd? fxeven? fxmax fxmin
          fx+ fx- fxneg fx* fxquotient fxremainder fxabs fxsquare fxsqrt
          fx+/carry fx-/carry fx*/carry
          fxnot fxand fxior fxxor fxarithmetic-shift fxarithmetic-shift-left
          fxarithmetic-shift-right fxbit-count fxlength fxif fxbit-set? fxcopy-bit
          fxfirst-set-bit fxbit-field fxbit-field-rotate fxbit-field-reverse)
  (import (shared bits))
  (begin
    (define fx-width 63)
    (define fx-greatest #x3fffffffffffffff)
    (define fx-least #x-4000000000000000)

    (define (fixnum? object) (%is object fixnum))

    (define (fixnum n)
      (%check n fixnum)
      n)

    (define (overflow result) (%fail "the result is not a fixnum:" result))
    (define (fitting result) (if (fixnum? result) result (overflow result)))

    ;;; Comparisons

    (define fx=? (comparison (a b) (eq? (fixnum a) (fixnum b))))
    (define fx<? (comparison (a b) (%fx-less a b)))
    (define fx>? (comparison (a b) (%fx-less b a)))
    (define fx<=? (comparison (a b) (%fx-less-equal a b)))
    (define fx>=? (comparison (a b) (%fx-less-equal b a)))

    (define (fxzero? n) (eq? (fixnum n) 0))
    (define (fxpositive? n) (%fx-less 0 n))
    (define (fxnegative? n) (%fx-less n 0))
    (define (fxodd? n) (eq? (%fx-and n 1) 1))
    (define (fxeven? n) (eq? (%fx-and n 1) 0))

    (define (greater a b) (if (%fx-less a b) b a))
    (define (lesser a b) (if (%fx-less b a) b a))
    (define fxmax (left-associative greater ((n) (fixnum n))))
    (define fxmin (left-associative lesser ((n) (fixnum n))))

    ;;; Arithmetic

    (define (fx+ a b) (if (%fx-add-fits a b) (%fx-add a b) (overflow (+ a b))))
    (define (fx- a b) (if (%fx-sub-fits a b) (%fx-sub a b) (overflow (- a b))))
    (define (fx* a b) (if (%fx-mul-fits a b) (%fx-mul a b) (overflow (* a b))))
    (define (fxneg n) (fx- 0 n))
    (define (fxquotient n d) (fitting (quotient (fixnum n) (fixnum d))))
    (define (fxremainder n d) (remainder (fixnum n) (fixnum d)))
    (define (fxabs n) (if (fxnegative? n) (fxneg n) n))
    (define (fxsquare n) (fx* n n))
    (define (fxsqrt n) (exact-integer-sqrt (fixnum n)))

    (define (fx+/carry a b c) (split-carry (+ (fixnum a) (fixnum b) (fixnum c))))
    (define (fx-/carry a b c) (split-carry (- (fixnum a) (fixnum b) (fixnum c))))
    (define (fx*/carry a b c) (split-carry (+ (* (fixnum a) (fixnum b)) (fixnum c))))

    (define (split-carry n)
      (if (fixnum? n)
          (values n 0)
          (let ((carry (arithmetic-shift (- n fx-least) (- fx-width))))
            (values (- n (arithmetic-shift carry fx-width)) carry))))

    ;;; Bits

    (define (fxnot n) (%fx-xor n -1))
    (define fxand (left-associative %fx-and (() -1) ((n) (fixnum n))))
    (define fxior (left-associative %fx-or (() 0) ((n) (fixnum n))))
    (define fxxor (left-associative %fx-xor (() 0) ((n) (fixnum n))))

    (define (below-width count)
      (if (and (%fx-less-equal 0 count) (%fx-less count fx-width))
          count
          (%fail "expected a count or an index below fx-width, got" count)))

    (define (fxarithmetic-shift n count)
      (if (fxnegative? count)
          (fxarithmetic-shift-right n (fxneg count))
          (fxarithmetic-shift-left n count)))

    (define (fxarithmetic-shift-left n count)
      (let ((result (%fx-shift-left n (below-width count))))
        (if (eq? (%fx-shift-right result count) n)
            result
            (overflow (arithmetic-shift n count)))))

    (define (fxarithmetic-shift-right n count) (%fx-shift-right n (below-width count)))
    (define (fxbit-count n) (bit-count (fixnum n)))
    (define (fxlength n) (integer-length (fixnum n)))
    (define (fxif mask ones zeros) (bitwise-if (fixnum mask) (fixnum ones) (fixnum zeros)))
    (define (fxbit-set? index n) (bit-set? (fixnum index) (fixnum n)))
    (define (fxcopy-bit index n bit) (fitting (copy-bit (below-width index) (fixnum n) bit)))
    (define (fxfirst-set-bit n) (first-set-bit (fixnum n)))
    (define (fxbit-field n start end) (fitting (bit-field (fixnum n) start end)))

    (define (fxbit-field-rotate n count start end)
      (fitting (bit-field-rotate (fixnum n) count start end)))

    (define (fxbit-field-reverse n start end) (fitting (bit-field-reverse (fixnum n) start end)))))
