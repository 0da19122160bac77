; R7RS 6.7: strings.
; HRAC_GC_EVERY=1K
(include "support/check.scm")

(define (after change!)
  (let ((text (string-copy "abcde")))
    (change! text)
    text))

(check ((list (make-string 2 #\λ) (string) (string #\a #\b)) ("λλ" "" "ab"))
       ((list (string-length "aλ\x1F600;") (string-ref "aλb" 1)) (3 #\λ))
       ((list (string<? "" "a" "ab" "b") (string=? "a" "a" "b") (string>=? "λ" "z")) (#t #f #t))
       ((list (string-ci=? "Straße" "STRASSE") (string-ci<? "a" "B")) (#t #t))
       ((list (string-upcase "Straße") (string-downcase "ΧΑΟΣ") (string-foldcase "Maß"))
        ("STRASSE" "χαος" "mass"))
       ((list (substring "hello" 1 3) (string-copy "hello" 3) (string-copy "hello" 5))
        ("el" "lo" ""))
       ((list (string-append) (string-append "a" "λ") (string-append "a" "" "bc" "d"))
        ("" "aλ" "abcd"))
       ((list (string->list "abc") (string->list "abc" 1) (string->list "abc" 1 2))
        ((#\a #\b #\c) (#\b #\c) (#\b)))
       ((list->string '(#\a #\λ)) "aλ")
       ((after (lambda (text) (string-set! text 0 #\λ))) "λbcde")
       ((after (lambda (text) (string-fill! text #\- 1 3))) "a--de")
       ((after (lambda (text) (string-copy! text 1 "12345" 0 2))) "a12de")
       ((after (lambda (text) (string-copy! text 1 text 0 3))) "aabce")
       ((after (lambda (text) (string-copy! text 0 text 2))) "cdede"))

(check-fails (string-ref "abc" 3) (substring "abc" 2 1) (substring "abc" 0 4) (make-string -1)
             (string-append "a" 'b) (list->string '(1)) (string-copy! (make-string 2) 1 "ab"))

(report)
