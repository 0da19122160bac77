;;; SRFI 151: bitwise operations.

(define-library (srfi 151)
  (export bitwise-not bitwise-and bitwise-ior bitwise-xor bitwise-eqv bitwise-nand bitwise-nor
          bitwise-andc1 bitwise-andc2 bitwise-orc1 bitwise-orc2
          arithmetic-shift bit-count integer-length bitwise-if
          bit-set? copy-bit bit-swap any-bit-set? every-bit-set? first-set-bit
          bit-field bit-field-any? bit-field-every? bit-field-clear bit-field-set
          bit-field-replace bit-field-replace-same bit-field-rotate bit-field-reverse
          bits->list list->bits bits->vector vector->bits bits
          bitwise-fold bitwise-for-each bitwise-unfold make-bitwise-generator)
  (import (hrac extras) (shared bits))
  (begin
    (define bitwise-eqv (left-associative bits-alike (() -1) ((n) (check-exact-integer n))))

    (define (bits-alike a b) (bitwise-not (bitwise-xor a b)))
    (define (bitwise-nand a b) (bitwise-not (bitwise-and a b)))
    (define (bitwise-nor a b) (bitwise-not (bitwise-ior a b)))
    (define (bitwise-andc1 a b) (bitwise-and (bitwise-not a) b))
    (define (bitwise-andc2 a b) (bitwise-and a (bitwise-not b)))
    (define (bitwise-orc1 a b) (bitwise-ior (bitwise-not a) b))
    (define (bitwise-orc2 a b) (bitwise-ior a (bitwise-not b)))

    (define (every-bit-set? test-bits n) (eq? (bitwise-andc2 test-bits n) 0))

    (define (bit-swap one other n)
      (copy-bit one (copy-bit other n (bit-set? one n)) (bit-set? other n)))

    ;;; Fields

    (define (bit-field-every? n start end) (not (bit-field-any? (bitwise-not n) start end)))
    (define (bit-field-clear n start end) (bit-field-replace n 0 start end))
    (define (bit-field-set n start end) (bit-field-replace n -1 start end))

    ;;; Bits as booleans

    (define bits->vector
      (case-lambda
        ((n) (list->vector (bits->list n)))
        ((n count) (list->vector (bits->list n count)))))

    (define (vector->bits booleans) (list->bits (vector->list booleans)))
    (define (bits . booleans) (list->bits booleans))
    (define (bitwise-fold combine seed n) (fold combine seed (bits->list n)))
    (define (bitwise-for-each procedure n) (for-each procedure (bits->list n)))

    (define (bitwise-unfold stop? mapper successor seed)
      (list->bits (let unfold ((seed seed))
                    (if (stop? seed)
                        '()
                        (cons (and (mapper seed) #t) (unfold (successor seed)))))))

    (define (make-bitwise-generator n)
      (let ((rest (bits->list n)) (sign (negative? n)))
        (lambda ()
          (if (null? rest)
              sign
              (let ((bit (car rest)))
                (set! rest (cdr rest))
                bit)))))))
