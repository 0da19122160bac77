;;; SRFI 13: the string library.  What it has in common with SRFI 130 is in the shared libraries.

(define-library (srfi 13)
  (export string? string-null? string-every string-any make-string string string-tabulate
          string->list list->string reverse-list->string string-join
          string-length string-ref string-copy (rename string-copy substring/shared) string-copy!
          string-take string-take-right string-drop string-drop-right
          string-pad string-pad-right string-trim string-trim-right string-trim-both
          string-set! string-fill!
          string-compare string= string<> string< string> string<= string>=
          string-compare-ci string-ci= string-ci<> string-ci< string-ci> string-ci<= string-ci>=
          string-hash (rename string-ci-hash string-hash-ci)
          string-prefix-length string-suffix-length string-prefix? string-suffix?
          string-prefix-length-ci string-suffix-length-ci string-prefix-ci? string-suffix-ci?
          string-index string-index-right string-skip string-skip-right string-count
          string-contains string-contains-ci
          string-titlecase string-upcase string-downcase
          string-titlecase! string-upcase! string-downcase!
          string-reverse string-reverse! string-append string-concatenate string-concatenate-reverse
          (rename string-append string-append/shared)
          (rename string-concatenate string-concatenate/shared)
          (rename string-concatenate-reverse string-concatenate-reverse/shared)
          string-map string-map! string-fold string-fold-right string-unfold string-unfold-right
          string-for-each string-for-each-index
          xsubstring string-xcopy! string-replace string-tokenize
          string-filter (rename string-remove string-delete)
          string-parse-start+end string-parse-final-start+end let-string-start+end
          check-substring-spec substring-spec-ok?
          make-kmp-restart-vector kmp-step string-kmp-partial-search)
  (import (rename (only (scheme base) string-map string-for-each)
                  (string-map report-string-map)
                  (string-for-each report-string-for-each))
          (only (srfi 14) char-set:graphic)
          (only (shared hashing) string-hash string-ci-hash)
          (shared string-arguments)
          (shared string-searches)
          (shared string-operations))
  (begin
    ;;; Comparison

    ;; Applies LESS, SAME or GREATER to the index in LEFT at which the parts first differ.
    (define (compare left start1 end1 right start2 end2 fold? less same greater)
      (let* ((count (common-prefix-length left start1 end1 right start2 end2 fold?))
             (index1 (%fx-add start1 count))
             (index2 (%fx-add start2 count)))
        (cond ((eq? index1 end1) (if (eq? index2 end2) (same index1) (less index1)))
              ((eq? index2 end2) (greater index1))
              ((char<? (char-at left index1 fold?) (char-at right index2 fold?)) (less index1))
              (else (greater index1)))))

    (define string-compare
      (substrings-lambda (left right less same greater) (left start1 end1) (right start2 end2)
        (compare left start1 end1 right start2 end2 #f less same greater)))

    (define string-compare-ci
      (substrings-lambda (left right less same greater) (left start1 end1) (right start2 end2)
        (compare left start1 end1 right start2 end2 #t less same greater)))

    (define (order left start1 end1 right start2 end2 fold?)
      (compare left start1 end1 right start2 end2 fold?
               (lambda (index) -1) (lambda (index) 0) (lambda (index) 1)))

    ;; The predicate that is true if the order of two parts is RELATED? to zero.
    (define-syntax ordering
      (syntax-rules ()
        ((_ related? fold?)
         (substrings-lambda (left right) (left start1 end1) (right start2 end2)
           (related? (order left start1 end1 right start2 end2 fold?) 0)))))

    (define (unequal? a b) (not (= a b)))

    (define string= (ordering = #f))
    (define string<> (ordering unequal? #f))
    (define string< (ordering < #f))
    (define string> (ordering > #f))
    (define string<= (ordering <= #f))
    (define string>= (ordering >= #f))

    (define string-ci= (ordering = #t))
    (define string-ci<> (ordering unequal? #t))
    (define string-ci< (ordering < #t))
    (define string-ci> (ordering > #t))
    (define string-ci<= (ordering <= #t))
    (define string-ci>= (ordering >= #t))

    ;;; Searching without regard to case

    (define string-prefix-length-ci
      (substrings-lambda (left right) (left start1 end1) (right start2 end2)
        (common-prefix-length left start1 end1 right start2 end2 #t)))

    (define string-suffix-length-ci
      (substrings-lambda (left right) (left start1 end1) (right start2 end2)
        (common-suffix-length left start1 end1 right start2 end2 #t)))

    (define string-prefix-ci?
      (substrings-lambda (prefix text) (prefix start1 end1) (text start2 end2)
        (eq? (common-prefix-length prefix start1 end1 text start2 end2 #t) (%fx-sub end1 start1))))

    (define string-suffix-ci?
      (substrings-lambda (suffix text) (suffix start1 end1) (text start2 end2)
        (eq? (common-suffix-length suffix start1 end1 text start2 end2 #t) (%fx-sub end1 start1))))

    (define string-contains-ci
      (substrings-lambda (text pattern) (text start1 end1) (pattern start2 end2)
        (search-forward text start1 end1 pattern start2 end2 #t)))

    ;;; Searching for characters

    (define (first-index text criterion skip? start end)
      (let ((index (scan-forward text criterion skip? start end)))
        (and (%fx-less index end) index)))

    (define (last-index text criterion skip? start end)
      (let ((after (scan-backward text criterion skip? start end)))
        (and (%fx-less start after) (%fx-sub after 1))))

    (define string-index
      (substring-lambda (text criterion) () (text start end)
        (first-index text criterion #f start end)))

    (define string-index-right
      (substring-lambda (text criterion) () (text start end)
        (last-index text criterion #f start end)))

    (define string-skip
      (substring-lambda (text criterion) () (text start end)
        (first-index text criterion #t start end)))

    (define string-skip-right
      (substring-lambda (text criterion) () (text start end)
        (last-index text criterion #t start end)))

    (define string-tokenize
      (substring-lambda (text) ((criterion char-set:graphic)) (text start end)
        (tokens text criterion start end)))

    (define (tokens text criterion start end)
      (let ((first (first-index text criterion #f start end)))
        (if first
            (let ((after (scan-forward text criterion #t (%fx-add first 1) end)))
              (cons (substring text first after) (tokens text criterion after end)))
            '())))

    ;;; Mapping

    ;; A procedure of a string and a range.  Given several strings instead, it is REPORT-VERSION.
    (define-syntax mapping-lambda
      (syntax-rules ()
        ((_ report-version (procedure text start end) body)
         (case-lambda
           ((procedure text) (report-version procedure text))
           ((procedure text second . others)
            (if (string? second)
                (apply report-version procedure text second others)
                (let ((start second) (end (range-end text others)))
                  (check-range start end (string-length text))
                  body)))))))

    (define (range-end text arguments)
      (cond ((null? arguments) (string-length text))
            ((null? (cdr arguments)) (car arguments))
            (else (%fail "expected no argument after the range, got" (cadr arguments)))))

    (define string-map
      (mapping-lambda report-string-map (procedure text start end)
        (report-string-map procedure (substring text start end))))

    (define string-for-each
      (mapping-lambda report-string-for-each (procedure text start end)
        (do-range (index start end) (procedure (string-ref text index)))))

    (define string-map!
      (substring-lambda (procedure text) () (text start end)
        (do-range (index start end)
          (string-set! text index (procedure (string-ref text index))))))

    ;;; Case, which changes one character for one, unlike in the report

    (define string-upcase!
      (substring-lambda (text) () (text start end) (string-map! char-upcase text start end)))

    (define string-downcase!
      (substring-lambda (text) () (text start end) (string-map! char-downcase text start end)))

    (define string-titlecase!
      (substring-lambda (text) () (text start end)
        (let loop ((index start) (in-word? #f))
          (when (%fx-less index end)
            (let ((char (string-ref text index)))
              (string-set! text index (if in-word? (char-downcase char) (char-titlecase char)))
              (loop (%fx-add index 1) (char-cased? char)))))))

    ;; A procedure that gives a copy of a part of a string, once CHANGE! has been applied to it.
    (define-syntax on-copy
      (syntax-rules ()
        ((_ change!)
         (substring-lambda (text) () (text start end)
           (let ((copy (substring text start end)))
             (change! copy)
             copy)))))

    (define string-upcase (on-copy string-upcase!))
    (define string-downcase (on-copy string-downcase!))
    (define string-titlecase (on-copy string-titlecase!))

    ;; A letter in title case is neither upper nor lower, but it has a lower case.
    (define (char-cased? char)
      (or (char-lower-case? char) (char-upper-case? char) (not (eq? char (char-downcase char)))))

    ;; Title case is upper case, but for four Latin digraphs and for Georgian.
    (define (char-titlecase char)
      (cond ((char<=? #\x1C4 char #\x1C6) #\x1C5)
            ((char<=? #\x1C7 char #\x1C9) #\x1C8)
            ((char<=? #\x1CA char #\x1CC) #\x1CB)
            ((char<=? #\x1F1 char #\x1F3) #\x1F2)
            ((char<=? #\x10D0 char #\x10FF) char)
            (else (char-upcase char))))

    ;;; Parsing and checking ranges

    (define (substring-spec-ok? text start end)
      (and (string? text)
           (%is start fixnum)
           (%is end fixnum)
           (<= 0 start end (string-length text))))

    (define (check-substring-spec caller text start end)
      (unless (substring-spec-ok? text start end)
        (error "expected a string and a range in it:" caller text start end)))

    (define (string-parse-start+end caller text arguments)
      (define (checked rest start end)
        (check-substring-spec caller text start end)
        (values rest start end))
      (cond ((null? arguments) (checked '() 0 (string-length text)))
            ((null? (cdr arguments)) (checked '() (car arguments) (string-length text)))
            (else (checked (cddr arguments) (car arguments) (cadr arguments)))))

    (define (string-parse-final-start+end caller text arguments)
      (let-values (((rest start end) (string-parse-start+end caller text arguments)))
        (unless (null? rest)
          (error "too many arguments after a range:" caller rest))
        (values start end)))

    (define-syntax let-string-start+end
      (syntax-rules ()
        ((_ (start end) caller text arguments body0 body ...)
         (let*-values (((start end) (string-parse-final-start+end caller text arguments)))
           body0 body ...))
        ((_ (start end rest) caller text arguments body0 body ...)
         (let*-values (((rest start end) (string-parse-start+end caller text arguments)))
           body0 body ...))))

    ;;; Searching in text that arrives in pieces

    (define make-kmp-restart-vector
      (substring-lambda (pattern) ((same? char=?)) (pattern start end)
        (restart-vector pattern same? start end)))

    (define string-kmp-partial-search
      (substring-lambda (pattern restarts text matched) ((same? char=?) (pattern-start 0))
                        (text start end)
        (%check-index matched (vector-length restarts))
        (let loop ((index start) (matched matched))
          (cond ((eq? matched (vector-length restarts)) (%fx-sub 0 index))
                ((eq? index end) matched)
                (else
                 (let ((char (string-ref text index)))
                   (loop (%fx-add index 1)
                         (kmp-step pattern restarts char matched same? pattern-start))))))))))
