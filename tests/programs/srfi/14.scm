; SRFI 14: character sets.
; HRAC_GC_EVERY=64K
(import (scheme base) (scheme char) (scheme write) (srfi 14))
(include "../r7rs/support/check.scm")

(define set string->char-set)
(define (members . sets) (map char-set->string sets))
(define (vowel? char) (memv char '(#\a #\e)))
(define abc (set "cabba"))

;;; Comparison

(check ((list (char-set? abc) (char-set? "abc")) (#t #f))
       ((list (char-set=) (char-set= abc) (char-set= abc (set "abc") (set "ab"))) (#t #t #f))
       ((list (char-set<=) (char-set<= (set "") (set "b") abc abc) (char-set<= abc (set "abd")))
        (#t #t #f))
       ((= (char-set-hash abc) (char-set-hash (char-set-adjoin (set "ac") #\b) 0)) #t)
       ((list (= (char-set-hash abc) (char-set-hash (set "ab"))) (char-set-hash abc 1)) (#f 0)))

;;; Iteration

(define (by-cursor chars)
  (let loop ((cursor (char-set-cursor chars)))
    (if (end-of-char-set? cursor)
        '()
        (cons (char-set-ref chars cursor) (loop (char-set-cursor-next chars cursor))))))

(check ((map by-cursor (list (set "") (set "\x10FFFF;ba\x0;"))) (() (#\null #\a #\b #\x10FFFF)))
       ((char-set-fold cons '() (set "aλb")) (#\λ #\b #\a))
       ((let ((seen '())) (char-set-for-each (lambda (c) (set! seen (cons c seen))) abc) seen)
        (#\c #\b #\a))
       ((list (char-set->list abc) (char-set-size abc) (char-set-count vowel? abc))
        ((#\a #\b #\c) 3 1))
       ((list (char-set-any vowel? abc) (char-set-any vowel? (set "xy"))) ((#\a #\e) #f))
       ((map (lambda (text) (char-set-every vowel? (set text))) '("" "ae" "abe")) (#t (#\e) #f))
       ((map (lambda (c) (char-set-contains? (set "\x7F;\x80;λ") c)) '(#\~ #\x7F #\x80 #\x81 #\λ))
        (#f #t #t #f #t)))

;;; Construction

(check ((members (char-set) (char-set #\b #\a #\b) (char-set-copy abc)) ("" "ab" "abc"))
       ((members (list->char-set '(#\z)) (list->char-set '(#\z) abc) (list->char-set! '() abc))
        ("z" "abcz" "abc"))
       ((members (string->char-set "x" abc) (string->char-set! "d" (set "e"))) ("abcx" "de"))
       ((members (->char-set "ba") (->char-set #\a) (->char-set abc)) ("ab" "a" "abc"))
       ((members (char-set-unfold null? car cdr '(#\y #\x))
                 (char-set-unfold! null? car cdr '(#\y) (set "a"))
                 (char-set-map char-upcase (set "aAb")))
        ("xy" "ay" "AB"))
       ((members (char-set-filter vowel? abc) (char-set-filter! vowel? abc (set "z"))) ("a" "az"))
       ((members (ucs-range->char-set 97 97) (ucs-range->char-set 97 99 #t)
                 (ucs-range->char-set! 97 98 #f (set "z")) (ucs-range->char-set #xD7FF #xE001)
                 (ucs-range->char-set #x10FFFF (expt 2 70)) (ucs-range->char-set #x110000 #x120000))
        ("" "ab" "az" "\xD7FF;\xE000;" "\x10FFFF;" "")))

;;; Algebra

(check ((members (char-set-adjoin abc #\e #\d) (char-set-adjoin! (set "a") #\c)
                 (char-set-delete abc #\b #\z) (char-set-delete! (set "a") #\a) abc)
        ("abcde" "ac" "ac" "" "abc"))
       ((members (char-set-union) (char-set-union abc (set "x") (set "cd")) (char-set-union! abc))
        ("" "abcdx" "abc"))
       ((members (char-set-intersection abc (set "bcd") (set "ac"))
                 (char-set-intersection! (set "a") (char-set-intersection)))
        ("c" "a"))
       ((members (char-set-difference abc) (char-set-difference! (set "abc") (set "a") (set "cd")))
        ("abc" "b"))
       ((members (char-set-xor) (char-set-xor abc (set "bcd") (set "c")) (char-set-xor! abc abc))
        ("" "acd" ""))
       ((apply members (all-values (char-set-diff+intersection abc (set "a") (set "cd"))))
        ("b" "ac"))
       ((apply members (all-values (char-set-diff+intersection! (set "ab") (set "bc")))) ("a" "b"))
       ((char-set-size (char-set-complement abc)) 1112061)
       ((members (char-set-complement! char-set:full)) ("")))

;; A deferred set must answer alike before and after its boundaries are found, however it grew.
(define (answers chars)
  (map (lambda (char) (char-set-contains? chars char)) '(#\a #\_ #\λ #\μ #\→ #\٣)))

(define word (char-set-delete (char-set-adjoin char-set:letter+digit #\_ #\→) #\μ))

(check ((answers word) (#t #t #t #f #t #t))
       ((answers (char-set-complement word)) (#f #f #f #t #f #f))
       ((do ((count 0 (+ count 1)) (chars word (char-set-union chars chars)))
            ((= count 40) (answers chars)))
        (#t #t #t #f #t #t))
       ((answers word) (#t #t #t #f #t #t)))

;;; The standard sets

(define (ascii-part chars) (char-set->string (char-set-intersection chars char-set:ascii)))

(define (agrees? chars property?)
  (and (char-set-every property? chars)
       (= (char-set-size chars) (char-set-count property? char-set:full))))

(check ((map agrees?
             (list char-set:lower-case char-set:upper-case char-set:letter char-set:digit
                   char-set:whitespace)
             (list char-lower-case? char-upper-case? char-alphabetic? char-numeric?
                   char-whitespace?))
        (#t #t #t #t #t))
       ((map ascii-part (list char-set:punctuation char-set:symbol char-set:hex-digit char-set:blank
                              char-set:title-case))
        ("!\"#%&'()*,-./:;?@[\\]_{}" "$+<=>^`|~" "0123456789ABCDEFabcdef" "\t " ""))
       ((map char-set-size (list char-set:empty char-set:ascii char-set:iso-control char-set:blank
                                 char-set:title-case char-set:full))
        (0 128 65 18 31 1112064))
       ((char-set<= (char-set-union char-set:letter+digit char-set:punctuation char-set:symbol)
                    char-set:graphic
                    char-set:printing)
        #t)
       ((char-set= (char-set-difference char-set:printing char-set:graphic) char-set:whitespace) #t)
       ;; This sign is new in Unicode 17.
       ((char-set-contains? char-set:symbol #\x20C1) #t))

(check-fails (char-set 1) (char-set-contains? abc 97) (char-set-contains? "abc" #\a)
             (char-set= 1) (char-set<= abc 1) (char-set-union 1) (char-set-union abc 1)
             (char-set-copy 1) (->char-set 1) (char-set-hash abc -1) (char-set-map list abc)
             (ucs-range->char-set 2 1) (ucs-range->char-set -1 1) (ucs-range->char-set 0 1.5)
             (char-set-ref abc (char-set-cursor (set "")))
             (char-set-cursor-next abc (char-set-cursor (set ""))))

(report)
