;;; SRFI 60: integers as bits.

(define-library (srfi 60)
  (export bitwise-and (rename bitwise-and logand)
          bitwise-ior (rename bitwise-ior logior)
          bitwise-xor (rename bitwise-xor logxor)
          bitwise-not (rename bitwise-not lognot)
          bitwise-if (rename bitwise-if bitwise-merge)
          (rename any-bit-set? any-bits-set?) (rename any-bit-set? logtest)
          bit-count (rename bit-count logcount)
          first-set-bit (rename first-set-bit log2-binary-factors)
          bit-set? (rename bit-set? logbit?)
          arithmetic-shift (rename arithmetic-shift ash)
          integer-length copy-bit bit-field (rename bit-field-replace copy-bit-field)
          rotate-bit-field reverse-bit-field integer->list list->integer booleans->integer)
  (import (hrac extras) (shared bits))
  (begin
    ;; Here a field that ends before its start is empty.
    (define (rotate-bit-field n count start end) (bit-field-rotate n count start (max start end)))
    (define (reverse-bit-field n start end) (bit-field-reverse n start (max start end)))

    ;; These lists have the most significant bit first.
    (define integer->list
      (case-lambda
        ((n) (reverse (bits->list n)))
        ((n count) (reverse (bits->list n count)))))

    (define (list->integer booleans) (list->bits (reverse booleans)))
    (define (booleans->integer . booleans) (list->integer booleans))))
