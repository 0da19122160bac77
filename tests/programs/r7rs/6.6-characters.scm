; R7RS 6.6: characters.
; HRAC_GC_EVERY=1K
(include "support/check.scm")

(define samples '(#\a #\Z #\5 #\space #\λ #\x664 #\xa0))

(check ((map char->integer '(#\alarm #\delete #\escape #\null #\tab #\x3bb)) (7 127 27 0 9 955))
       ((integer->char #x1F600) #\x1F600)
       ((list (char<? #\a #\b #\c) (char>=? #\b #\b #\c) (char=? #\a #\A)) (#t #f #f))
       ((list (char-ci=? #\a #\A) (char-ci<? #\a #\B #\c)) (#t #t))
       ((map char-alphabetic? samples) (#t #t #f #f #t #f #f))
       ((map char-numeric? samples) (#f #f #t #f #f #t #f))
       ((map char-whitespace? samples) (#f #f #f #t #f #f #t))
       ((map char-upper-case? samples) (#f #t #f #f #f #f #f))
       ((map char-lower-case? samples) (#t #f #f #f #t #f #f))
       ((map digit-value samples) (#f #f 5 #f #f 4 #f))
       ((map char-upcase '(#\a #\λ #\ß #\1 #\ᾀ #\ῳ)) (#\A #\Λ #\ß #\1 #\ᾈ #\ῼ))
       ((map char-downcase '(#\A #\Λ #\İ)) (#\a #\λ #\i))
       ((map char-foldcase '(#\A #\Σ #\ς #\İ)) (#\a #\σ #\σ #\İ)))

;; The characters with codes below 128 that pass TEST.
(define (ascii test)
  (do ((code 127 (- code 1))
       (found '() (if (test (integer->char code)) (cons (integer->char code) found) found)))
      ((< code 0) (list->string found))))

(check ((ascii char-alphabetic?) "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz")
       ((ascii char-upper-case?) "ABCDEFGHIJKLMNOPQRSTUVWXYZ")
       ((ascii char-lower-case?) "abcdefghijklmnopqrstuvwxyz")
       ((ascii char-numeric?) "0123456789")
       ((ascii char-whitespace?) "\t\n\xb;\xc;\r "))

(check-fails (char-whitespace? 32) (char<? #\b #\a 1))
(check-fails (integer->char #xD800) (integer->char -1) (char->integer 1) (char<? #\a 1))

(report)
