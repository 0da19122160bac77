;; Long chains of comparisons with constants choose as they would one by one.
(import (scheme base) (scheme write))

(define (by-number x)
  (case x
    ((-2) 'minus-two)
    ((0 2 4) 'even)
    ((1 3) 'odd)
    ((5) (list x))
    ((7 8) 'late)
    (else 'other)))

(define (by-character x)
  (case x
    ((#\a #\e #\i) 'vowel)
    ((#\b #\c #\d #\f) 'consonant)
    ((#\g) (list x))
    (else 'other)))

(define samples
  '(-3 -2 -1 0 1 2 3 4 5 6 7 8 9 4294967296 2147483649 -4611686018427387904 4611686018427387904
    1.0 #\` #\a #\b #\c #\d #\e #\f #\g #\h #\i #\j #t () a "a" (1)))

(write (map by-number samples))
(newline)
(write (map by-character samples))
(newline)
