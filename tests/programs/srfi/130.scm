; SRFI 130: cursor-based strings.  The test of SRFI 13 says more about the procedures they share.
; HRAC_GC_EVERY=1K
(import (scheme base) (scheme char) (scheme write) (srfi 130)
        ;; These must be the same bindings, or they would clash.
        (only (srfi 13) string-contains string-join string-pad string-filter))
(include "../r7rs/support/check.scm")

;;; Cursors

(define text "aλc")

(check ((map string-cursor? '(0 7 -1 1.0 #f)) (#t #t #f #f #f))
       ((list (string-cursor-start text) (string-cursor-end text)) (0 3))
       ((list (string-cursor-next text 2) (string-cursor-prev text 1)) (3 0))
       ((list (string-cursor-forward text 1 2) (string-cursor-back text 3 2)) (3 1))
       ((map (lambda (related?) (list (related? 0 1) (related? 1 1)))
             (list string-cursor=? string-cursor<? string-cursor>? string-cursor<=?
                   string-cursor>=?))
        ((#f #t) (#t #f) (#f #f) (#t #t) (#f #t)))
       ((list (string-cursor-diff text 1 3) (string-cursor->index text 3)
              (string-index->cursor text 0) (string-cursor->index text #f))
        (2 3 0 #f))
       ((list (string-ref/cursor text 1) (substring/cursors text 1 2) (string-copy/cursors text 1)
              (string->list/cursors text 2) (string->vector/cursors text 0 1))
        (#\λ "λ" "λc" (#\c) #(#\a)))
       ((let ((seen '())) (string-for-each-cursor (lambda (at) (set! seen (cons at seen))) text 1)
          seen)
        (2 1)))

(check-fails (string-cursor-next text 3) (string-cursor-prev text 0) (string-cursor-start 'text)
             (string-cursor-forward text 1 3) (string-cursor-forward text 1 -1)
             (string-cursor-back text 4 1) (string-cursor-diff text 0 4) (string-cursor=? #f #f)
             (string-cursor->index text 4) (string-index->cursor text -1))

;;; Searching

(define (searches . arguments)
  (map (lambda (search) (apply search arguments))
       (list string-index string-index-right string-skip string-skip-right)))

(check ((searches "1ab2c" char-alphabetic?) (1 5 0 4))
       ((searches "1ab2c" char-alphabetic? 1 3) (1 3 3 1))
       ((searches "" char-alphabetic?) (0 0 0 0))
       ((list (string-contains "aabaabaa" "abaa") (string-contains-right "aabaabaa" "abaa")) (1 4))
       ((list (string-contains-right "abab" "ab" 0 3) (string-contains-right "abab" "ab" 3)
              (string-contains-right "abab" "xbax" 0 4 1 3) (string-contains-right "abab" "" 1 3))
        (0 #f 1 3)))

;;; Splitting

(check ((string-split ",a,,b," ",") ("" "a" "" "b" ""))
       ((string-split ",a,,b," "," 'prefix) ("a" "" "b" ""))
       ((string-split ",a,,b," "," 'suffix) ("" "a" "" "b"))
       ((string-split "aaaaa" "aa" 'strict-infix) ("" "" "a"))
       ((map (lambda (limit) (string-split "a::b::c" "::" 'infix limit)) '(0 1 9))
        (("a::b::c") ("a" "b::c") ("a" "b" "c")))
       ((list (string-split "abc" "") (string-split "abc" "" 'infix 1)) (("a" "b" "c") ("a" "bc")))
       ((list (string-split "" ",") (string-split "a,b,c" "," 'infix #f 1 4)) (() ("" "b" ""))))

(check-fails (string-split "" "," 'strict-infix) (string-split "a" #\,)
             (string-split "a" "," 'other) (string-split "a" "," 'infix -1)
             (string-index "a" char? 2))

;;; Shared with SRFI 13

(check ((list (string-null? "") (string-every char? "a") (string-any char-numeric? "a")
              (string-prefix? "a" "ab") (string-suffix? "a" "ab"))
        (#t #t #f #t #f))
       ((list (string-prefix-length "ab" "ac") (string-suffix-length "ab" "ac")
              (string-count "a1b" char-alphabetic?))
        (1 0 2))
       ((list (string-tabulate (lambda (index) #\x) 2) (reverse-list->string '(#\a #\b))
              (string-unfold null? car cdr '(#\a #\b))
              (string-unfold-right null? car cdr '(#\a #\b)))
        ("xx" "ba" "ab" "ba"))
       ((map (lambda (cut) (cut "abc" 1))
             (list string-take string-drop string-take-right string-drop-right string-pad
                   string-pad-right string-reverse))
        ("a" "bc" "c" "ab" "c" "a" "cb"))
       ((map (lambda (trim) (trim " a ")) (list string-trim string-trim-right string-trim-both))
        ("a " " a" "a"))
       ((map (lambda (join) (join '("a" "b")))
             (list string-join string-concatenate string-concatenate-reverse))
        ("a b" "ab" "ba"))
       ((list (string-fold cons '() "ab") (string-fold-right cons '() "ab")) ((#\b #\a) (#\a #\b)))
       ((list (string-replicate "abc" -1 4) (string-replace "abc" "XY" 1 2)
              (string-filter char-numeric? "a1") (string-remove char-numeric? "a1"))
        ("cabca" "aXYc" "1" "a")))

(report)
