;;; Characters: the Unicode scalar values.

(define (char? object) (%is object char))
(define (char->integer char) (%char-to-fixnum char))

(define (scalar-value? code)
  (if (%fx-less code #xD800)
      (%fx-less-equal 0 code)
      (and (%fx-less #xDFFF code) (%fx-less-equal code #x10FFFF))))

(define (integer->char code)
  (if (scalar-value? code)
      (%fixnum-to-char code)
      (%fail "expected a Unicode scalar value, got" code)))

(define char=? (comparison (a b) (begin (%check a char) (%check b char) (%eq a b))))
(define char<? (comparison (a b) (%fx-less (char->integer a) (char->integer b))))
(define char>? (comparison (a b) (%fx-less (char->integer b) (char->integer a))))
(define char<=? (comparison (a b) (%fx-less-equal (char->integer a) (char->integer b))))
(define char>=? (comparison (a b) (%fx-less-equal (char->integer b) (char->integer a))))

(define char-ci=? (comparison (a b) (char=? (char-foldcase a) (char-foldcase b))))
(define char-ci<? (comparison (a b) (char<? (char-foldcase a) (char-foldcase b))))
(define char-ci>? (comparison (a b) (char>? (char-foldcase a) (char-foldcase b))))
(define char-ci<=? (comparison (a b) (char<=? (char-foldcase a) (char-foldcase b))))
(define char-ci>=? (comparison (a b) (char>=? (char-foldcase a) (char-foldcase b))))

(define (char-alphabetic? char) (%char-is-alphabetic char))
(define (char-numeric? char) (%is (%digit-value char) fixnum))
(define (char-whitespace? char) (%char-is-whitespace char))
(define (char-upper-case? char) (%char-is-upper-case char))
(define (char-lower-case? char) (%char-is-lower-case char))
(define (digit-value char) (%digit-value char))

(define (char-upcase char) (%char-upcase char))
(define (char-downcase char) (%char-downcase char))
(define (char-foldcase char) (%char-foldcase char))
