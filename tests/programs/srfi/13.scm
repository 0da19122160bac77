; SRFI 13: the string library.
; HRAC_GC_EVERY=1K
(import (scheme base) (scheme char) (scheme write) (srfi 13) (srfi 14))
(include "../r7rs/support/check.scm")

(define (after change!)
  (let ((text (string-copy "abCDe")))
    (change! text)
    text))

(define (each procedures . arguments)
  (map (lambda (procedure) (apply procedure arguments)) procedures))

(define (visited for-each . arguments)
  (let ((seen '()))
    (apply for-each (lambda items (set! seen (append seen items))) arguments)
    seen))

;;; Predicates and constructors

(check ((list (string? "") (string-null? "") (string-null? "a")) (#t #t #f))
       ((each (list string-every string-any) digit-value "12") (2 1))
       ((each (list string-every string-any) #\a "") (#t #f))
       ((each (list string-every string-any) char-set:digit "a1b2" 1 3) (#f #t))
       ((list (make-string 2 #\a) (string #\a) (list->string (string->list "abc" 1)))
        ("aa" "a" "bc"))
       ((string-tabulate (lambda (index) (string-ref "xyz" index)) 2) "xy")
       ((reverse-list->string '(#\a #\b #\c)) "cba")
       ((each (list string-unfold string-unfold-right) null? car cdr '(#\a #\b) "B") ("Bab" "baB"))
       ((each (list string-unfold string-unfold-right) string? car cdr '(#\a . "FG") "B" values)
        ("BaFG" "FGaB")))

;;; Joining and cutting

(define (joins texts)
  (map (lambda (grammar) (string-join texts "::" grammar)) '(infix prefix suffix)))

(check ((joins '("a" "" "b")) ("a::::b" "::a::::b" "a::::b::"))
       ((list (joins '()) (joins '(""))) (("" "" "") ("" "::" "::")))
       ((list (string-join '("a" "b")) (string-join '("a") "," 'strict-infix)) ("a b" "a"))
       ((each (list string-append string-append/shared) "a" "b" "c") ("abc" "abc"))
       ((each (list string-concatenate string-concatenate/shared string-concatenate-reverse)
              '("a" "bc"))
        ("abc" "abc" "bca"))
       ((list (string-concatenate-reverse '("b" "a") "cd")
              (string-concatenate-reverse/shared '("b" "a") "cd" 1))
        ("abcd" "abc"))
       ((each (list string-take string-drop string-take-right string-drop-right substring/shared)
              "abc" 1)
        ("a" "bc" "c" "ab" "bc"))
       ((each (list string-pad string-pad-right) "abc" 2) ("bc" "ab"))
       ((each (list string-pad string-pad-right) "abcd" 4 #\. 1 3) ("..bc" "bc.."))
       ((each (list string-trim string-trim-right string-trim-both) "\x2003;a b\n")
        ("a b\n" "\x2003;a b" "a b"))
       ((each (list string-trim string-trim-right string-trim-both) "a--b" #\- 1 3) ("" "" ""))
       ((list (string-replace "abc" "XYZ" 1 1) (string-replace "abc" "XYZ" 0 2 1 2))
        ("aXYZbc" "Yc"))
       ((list (string-tokenize " a,b\tλ ") (string-tokenize "12a3b45" char-set:digit 1 6))
        (("a,b" "λ") ("2" "3" "4")))
       ((each (list string-filter string-delete) char-set:digit "1a2b3" 1) ("23" "ab"))
       ((list (xsubstring "abc" 1) (xsubstring "abc" -4 3) (xsubstring "abcd" 1 6 1 3)
              (xsubstring "" 2 2) (xsubstring "abc" (expt 3 50)))
        ("bca" "cabcabc" "cbcbc" "" "abc")))

(check-fails (string-join '() "" 'strict-infix) (string-join '("a") "" 'other) (string-join '(a))
             (string-join '("a" . "b")) (string-join '() #\a) (string-take "a" 2)
             (string-drop "a" -1) (string-take-right "a" 2) (string-drop-right "a" 2)
             (string-pad "a" -1) (string-pad-right "a" 2 "b") (string-trim "" "a")
             (string-replace "abc" "" 2 1) (string-filter 1 "") (string-every 1 "")
             (xsubstring "" 0 1) (xsubstring "a" 1 0) (xsubstring "a" 0.5)
             (string-tabulate values 1) (string-tabulate values -1)
             (string-concatenate-reverse '() "a" 2))

;;; Comparison

(define (comparison compare left right . ranges)
  (define (tag name) (lambda (index) (list name index)))
  (apply compare left right (tag '<) (tag '=) (tag '>) ranges))

(define orders (list string= string<> string< string> string<= string>=))
(define ci-orders (list string-ci= string-ci<> string-ci< string-ci> string-ci<= string-ci>=))

(check ((map (lambda (other) (comparison string-compare "ab" other)) '("ab" "abc" "a" "aB" "b"))
        ((= 2) (< 2) (> 1) (> 1) (< 0)))
       ((comparison string-compare-ci "xaΣz" "Aςy" 1 3 0 2) (= 3))
       ((list (each orders "a" "B") (each ci-orders "a" "B"))
        ((#f #t #f #t #f #t) (#f #t #t #f #t #f)))
       ((list (each orders "xab" "ab" 1) (each ci-orders "xaby" "yAB" 1 3 1))
        ((#t #f #f #f #t #t) (#t #f #f #f #t #t)))
       ((list (= (string-hash "ab" 97) (string-hash "xaby" 97 1 3))
              (= (string-hash-ci "aΣ") (string-hash-ci "Aς"))
              (string-hash "ab" 1))
        (#t #t 0)))

;;; Searching

(define lengths
  (list string-prefix-length string-suffix-length string-prefix-length-ci string-suffix-length-ci))
(define affixes (list string-prefix? string-suffix? string-prefix-ci? string-suffix-ci?))
(define searches
  (list string-index string-index-right string-skip string-skip-right string-count))

(check ((list (each lengths "abXcde" "aBYCde") (each lengths "xaay" "aaa" 1 3 0 3))
        ((1 2 2 3) (2 2 2 2)))
       ((list (each affixes "ab" "abAB") (each affixes "" "") (each affixes "aa" "aa" 0 2 1))
        ((#t #f #t #t) (#t #t #t #t) (#f #f #f #f)))
       ((list (each searches "abab" #\a) (each searches "abab" char-set:letter 1 3))
        ((0 2 1 3 2) (1 2 #f #f 2)))
       ((each searches "ab" char-numeric? 1) (#f #f 1 1 0))
       ((map (lambda (pattern) (string-contains "aabaabaac" pattern)) '("aabaac" "" "c" "cc" "bab"))
        (3 0 8 #f #f))
       ((each (list string-contains string-contains-ci) "abABab" "xaby" 1 6 1 3) (4 2))
       ((string-contains "abab" "ab" 1 3) #f)
       ;; A quadratic search would take minutes.
       ((string-contains (make-string 600000 #\a) (string-pad "b" 300000 #\a)) #f))

(check-fails (string-index "a" "a") (string-index "a" #\a 2) (string-count "a" #\a 1 0)
             (string-contains "a" #\a) (string-contains "a" "a" 0 1 0 2) (string= "a" "a" 0 2)
             (string-prefix? "a" "a" -1) (string< 'a "a" 0 0))

;;; Case, mutation and iteration

(check ((each (list string-upcase string-downcase string-titlecase string-reverse) "xaß ΟΣ" 1)
        ("Aß ΟΣ" "aß οσ" "Aß Οσ" "ΣΟ ßa"))
       ((string-titlecase "2nd ǆA ǅA o'nEIL ანი") "2Nd ǅa ǅa O'Neil ანი")
       ((map (lambda (change!) (after (lambda (text) (change! text 1 4))))
             (list string-upcase! string-downcase! string-titlecase! string-reverse!))
        ("aBCDe" "abcde" "aBcde" "aDCbe"))
       ((after (lambda (text) (string-map! char-upcase text 4) (string-set! text 0 #\-))) "-bCDE")
       ((after (lambda (text) (string-fill! text #\- 3) (string-copy! text 1 text 0 2))) "aab--")
       ((after (lambda (text) (string-xcopy! text 1 "xy" 1 4))) "ayxye")
       ((after (lambda (text) (string-xcopy! text 3 "xy" -1))) "abCyx")
       ((list (string-map char-upcase "ab") (string-map char-upcase "abc" 1 2)
              (string-map (lambda (a b) b) "abc" "xy") (string-length (string-map values "abc" 1)))
        ("AB" "B" "xy" 2))
       ((list (visited string-for-each "ab") (visited string-for-each "abc" 1 2)
              (visited string-for-each "ab" "x") (visited string-for-each-index "abc" 1))
        ((#\a #\b) (#\b) (#\a #\x) (1 2)))
       ((each (list string-fold string-fold-right) cons '() "abcd" 1 3) ((#\c #\b) (#\b #\c))))

(check-fails (string-map values "a" 2) (string-for-each values "a" 0 1 1) (string-upcase "a" 2)
             (string-xcopy! (make-string 2) 1 "ab" 0) (string-map! list (string #\a)))

;; The results of BUILD, if the procedure that it is given returns FIRST and later SECOND.
(define (both-results build first second)
  (let ((results '()) (again #f))
    (let ((result (build (lambda (item) (call/cc (lambda (k) (set! again k) first))))))
      (set! results (cons result results))
      (if (null? (cdr results)) (again second) results))))

(check ((both-results (lambda (make) (string-tabulate make 2)) #\a #\b) ("ab" "aa"))
       ((both-results (lambda (keep?) (string-filter keep? "xy")) #t #f) ("x" "xy")))

;;; The low-level procedures

(define (search-pieces pattern pieces)
  (let ((restarts (make-kmp-restart-vector pattern)))
    (let loop ((pieces pieces) (state 0))
      (if (null? pieces)
          '()
          (let ((state (string-kmp-partial-search pattern restarts (car pieces) state)))
            (cons state (loop (cdr pieces) state)))))))

(check ((map (lambda (given) (all-values (string-parse-start+end 'f "abc" given)))
             '(() (1) (1 2 x)))
        ((() 0 3) (() 1 3) ((x) 1 2)))
       ((all-values (string-parse-final-start+end 'f "abc" '(1 2))) (1 2))
       ((let-string-start+end (start end) 'f "abc" '(2) (list start end)) (2 3))
       ((let-string-start+end (start end rest) 'f "abc" '(0 1 x) (list start end rest)) (0 1 (x)))
       ((list (substring-spec-ok? "a" 0 1) (substring-spec-ok? "a" 1 0) (substring-spec-ok? 'a 0 0)
              (substring-spec-ok? "a" 0 1.0) (begin (check-substring-spec 'f "a" 1 1) #t))
        (#t #f #f #f #t))
       ((list (make-kmp-restart-vector "") (make-kmp-restart-vector "ababc")
              (make-kmp-restart-vector "xaAby" char-ci=? 1 4))
        (#() #(-1 0 0 1 2) #(-1 0 1)))
       ((map (lambda (char) (kmp-step "ababc" '#(-1 0 0 1 2) char 4 char=? 0)) '(#\c #\a #\x))
        (5 3 0))
       ((search-pieces "aab" '("xa" "" "aa" "bb")) (1 1 2 -1))
       ((string-kmp-partial-search "xab" '#(-1 0) "abABab" 0 char-ci=? 1 1 5) -4))

(check-fails (string-parse-start+end 'f "a" '(2)) (string-parse-final-start+end 'f "a" '(0 1 2))
             (check-substring-spec 'f "a" 0 2) (string-kmp-partial-search "a" '#(-1) "a" -1))

(report)
