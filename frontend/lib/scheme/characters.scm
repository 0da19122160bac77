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

;; QUICK for an ASCII character, whose code is CODE, and the result of GENERAL for any other.
(define-syntax by-ascii
  (syntax-rules ()
    ((_ (code char) quick general)
     (let ((code (char->integer char)))
       (if (%fx-less code 128) quick (begin (%cold) (general char)))))))

(define-syntax between?
  (syntax-rules ()
    ((_ low code high)
     (and (%fx-less-equal (char->integer low) code) (%fx-less-equal code (char->integer high))))))

;; The two cases of an ASCII letter differ in this bit.
(define case-bit 32)

(define (char-alphabetic? char)
  (by-ascii (code char) (between? #\a (%fx-or code case-bit) #\z) %char-is-alphabetic))

(define (char-numeric? char)
  (by-ascii (code char) (between? #\0 code #\9) (lambda (char) (%is (%digit-value char) fixnum))))

(define (char-whitespace? char)
  (by-ascii (code char) (or (eq? char #\space) (between? #\tab code #\return)) %char-is-whitespace))

(define (char-upper-case? char) (by-ascii (code char) (between? #\A code #\Z) %char-is-upper-case))
(define (char-lower-case? char) (by-ascii (code char) (between? #\a code #\z) %char-is-lower-case))
(define (digit-value char) (%digit-value char))

(define (char-upcase char) (by-ascii (code char) (other-case char #\a #\z) %char-upcase))
(define (char-downcase char) (by-ascii (code char) (other-case char #\A #\Z) %char-downcase))
(define (char-foldcase char) (by-ascii (code char) (other-case char #\A #\Z) %char-foldcase))

;; CHAR in its other case if it is between the ASCII letters LOW and HIGH, and otherwise as it is.
(define (other-case char low high)
  (let ((code (char->integer char)))
    (if (between? low code high) (%fixnum-to-char (%fx-xor code case-bit)) char)))
