;;; SRFI 14: character sets.  They are immutable, so each linear update is the pure procedure.

(define-library (srfi 14)
  (export char-set? char-set= char-set<= char-set-hash
          char-set-cursor char-set-ref char-set-cursor-next end-of-char-set?
          char-set-fold char-set-unfold char-set-for-each char-set-map
          char-set-copy char-set list->char-set string->char-set char-set-filter
          ucs-range->char-set ->char-set
          char-set->list char-set->string char-set-size char-set-count char-set-contains?
          char-set-every char-set-any
          char-set-adjoin char-set-delete char-set-complement char-set-union char-set-intersection
          char-set-difference char-set-xor char-set-diff+intersection
          (rename char-set-unfold char-set-unfold!)
          (rename list->char-set list->char-set!)
          (rename string->char-set string->char-set!)
          (rename char-set-filter char-set-filter!)
          (rename ucs-range->char-set ucs-range->char-set!)
          (rename char-set-adjoin char-set-adjoin!)
          (rename char-set-delete char-set-delete!)
          (rename char-set-complement char-set-complement!)
          (rename char-set-union char-set-union!)
          (rename char-set-intersection char-set-intersection!)
          (rename char-set-difference char-set-difference!)
          (rename char-set-xor char-set-xor!)
          (rename char-set-diff+intersection char-set-diff+intersection!)
          char-set:lower-case char-set:upper-case char-set:title-case char-set:letter
          char-set:digit char-set:letter+digit char-set:graphic char-set:printing
          char-set:whitespace char-set:iso-control char-set:punctuation char-set:symbol
          char-set:hex-digit char-set:blank char-set:ascii char-set:empty char-set:full)
  (import (shared char-sets) (shared unicode-categories))
  (begin
    (define (check-char-set object)
      (if (char-set? object)
          object
          (%fail "expected a char-set, got" object)))

    (define (check-char-sets objects)
      (unless (null? objects)
        (check-char-set (car objects))
        (check-char-sets (cdr objects))))

    ;;; Comparison

    (define (char-set= . sets) (chain-of-sets? same-members? sets))
    (define (char-set<= . sets) (chain-of-sets? subset? sets))

    (define (chain-of-sets? related? sets)
      (check-char-sets sets)
      (or (null? sets) (chain? related? (car sets) (cdr sets))))

    (define (same-members? left right) (empty? (exclusive-or left right)))
    (define (subset? left right) (empty? (difference left right)))
    (define (empty? set) (eq? (vector-length (char-set-boundaries set)) 0))

    (define char-set-hash
      (case-lambda
        ((set)
         (fold-ranges (lambda (start end hash) (mix end (mix start hash))) 0 set))
        ((set bound)
         (cond ((not (and (exact-integer? bound) (>= bound 0)))
                (%fail "expected a bound that is not negative, got" bound))
               ((eq? bound 0) (char-set-hash set))
               (else (modulo (char-set-hash set) bound))))))

    (define (mix code hash)
      (%fx-modulo (%fx-add (%fx-mul hash 1114117) code) 2147483647))

    ;;; Cursors: the code of a member, or code-limit at the end

    (define (char-set-cursor set) (first-code-from set 0))
    (define (end-of-char-set? cursor) (eq? (check-count cursor) code-limit))

    (define (char-set-ref set cursor)
      (if (and (scalar-value? cursor) (char-set-contains? set (%fixnum-to-char cursor)))
          (%fixnum-to-char cursor)
          (%fail "expected a cursor at a member of the char-set, got" cursor)))

    (define (char-set-cursor-next set cursor)
      (char-set-ref set cursor)
      (first-code-from set (%fx-add cursor 1)))

    (define (first-code-from set code)
      (let* ((boundaries (char-set-boundaries set))
             (index (boundaries-up-to boundaries code)))
        (cond ((odd? index) code)
              ((eq? index (vector-length boundaries)) code-limit)
              (else (vector-ref boundaries index)))))

    ;;; Iteration, in ascending order

    (define (fold-ranges combine result set)
      (let ((boundaries (char-set-boundaries set)))
        (do ((index 0 (%fx-add index 2))
             (result result (combine (vector-ref boundaries index)
                                     (vector-ref boundaries (%fx-add index 1))
                                     result)))
            ((eq? index (vector-length boundaries)) result))))

    (define (char-set-fold combine result set)
      (fold-ranges (lambda (start end result)
                     (do ((code start (%fx-add code 1))
                          (result result (combine (%fixnum-to-char code) result)))
                         ((eq? code end) result)))
                   result
                   set))

    (define (char-set-for-each procedure set)
      (char-set-fold (lambda (char result) (procedure char) result) (%unspecified) set))

    (define (char-set-size set)
      (fold-ranges (lambda (start end size) (%fx-add size (%fx-sub end start))) 0 set))

    (define (char-set-count counts? set)
      (char-set-fold (lambda (char count) (if (counts? char) (%fx-add count 1) count)) 0 set))

    (define (char-set->list set) (reverse (char-set-fold cons '() set)))

    (define (char-set->string set)
      (let ((text (make-string (char-set-size set))))
        (char-set-fold (lambda (char index) (string-set! text index char) (%fx-add index 1)) 0 set)
        text))

    (define (char-set-any test set) (test-members test set #f (lambda (result) result)))
    (define (char-set-every test set) (test-members test set #t not))

    ;; The first result of TEST that is DECISIVE?, or else the last, or else DEFAULT.
    (define (test-members test set default decisive?)
      (let loop ((code (char-set-cursor set)) (result default))
        (if (or (eq? code code-limit) (decisive? result))
            result
            (loop (first-code-from set (%fx-add code 1)) (test (%fixnum-to-char code))))))

    ;;; Construction

    (define (char-set . chars) (list->char-set chars))
    (define (char-set-copy set) (check-char-set set))

    (define (reversed-boundaries->char-set reversed)
      (boundaries->char-set (reversed-boundaries->vector reversed)))

    (define (codes chars)
      (if (pair? chars)
          (cons (char->integer (car chars)) (codes (cdr chars)))
          (at-end chars '())))

    (define list->char-set
      (case-lambda
        ((chars)
         (reversed-boundaries->char-set
          (fold add-code '() (list-sort (lambda (a b) (%fx-less a b)) (codes chars)))))
        ((chars base) (union base (list->char-set chars)))))

    (define string->char-set
      (case-lambda
        ((text) (list->char-set (string->list text)))
        ((text base) (union base (string->char-set text)))))

    (define (->char-set object)
      (cond ((char-set? object) object)
            ((string? object) (string->char-set object))
            ((char? object) (char-set object))
            (else (%fail "expected a char-set, a string or a character, got" object))))

    (define char-set-unfold
      (case-lambda
        ((stop? make-char next seed)
         (let loop ((seed seed) (chars '()))
           (if (stop? seed)
               (list->char-set chars)
               (let ((char (make-char seed)))
                 (loop (next seed) (cons char chars))))))
        ((stop? make-char next seed base)
         (union base (char-set-unfold stop? make-char next seed)))))

    (define (char-set-map procedure set)
      (list->char-set (char-set-fold (lambda (char chars) (cons (procedure char) chars)) '() set)))

    (define char-set-filter
      (case-lambda
        ((keep? set)
         (reversed-boundaries->char-set
          (char-set-fold (lambda (char reversed)
                           (if (keep? char) (add-code (char->integer char) reversed) reversed))
                         '()
                         set)))
        ((keep? set base) (union base (char-set-filter keep? set)))))

    ;; Every assigned character has a representation, so ERROR? never matters.
    (define ucs-range->char-set
      (case-lambda
        ((start end)
         (unless (and (exact-integer? end) (<= 0 end))
           (%fail "end out of range:" end))
         (unless (and (exact-integer? start) (<= 0 start end))
           (%fail "start out of range:" start))
         (if (< start (min end code-limit))
             (intersection char-set:full (boundaries->char-set (vector start (min end code-limit))))
             char-set:empty))
        ((start end error?) (ucs-range->char-set start end))
        ((start end error? base) (union base (ucs-range->char-set start end)))))

    ;;; Algebra

    (define (union left right) (combine-char-sets (lambda (a b) (or a b)) left right))
    (define (intersection left right) (combine-char-sets (lambda (a b) (and a b)) left right))
    (define (difference left right) (combine-char-sets (lambda (a b) (and a (not b))) left right))
    (define (exclusive-or left right) (combine-char-sets (lambda (a b) (not (eq? a b))) left right))

    (define (combine-all operation set others)
      (check-char-sets others)
      (fold-left operation (check-char-set set) others))

    (define char-set-union
      (case-lambda
        (() char-set:empty)
        ((set . others) (combine-all union set others))))

    (define char-set-intersection
      (case-lambda
        (() char-set:full)
        ((set . others) (combine-all intersection set others))))

    (define char-set-xor
      (case-lambda
        (() char-set:empty)
        ((set . others) (combine-all exclusive-or set others))))

    (define (char-set-difference set . others) (combine-all difference set others))
    (define (char-set-complement set) (difference char-set:full set))
    (define (char-set-adjoin set . chars) (list->char-set chars set))
    (define (char-set-delete set . chars) (difference set (list->char-set chars)))

    (define (char-set-diff+intersection set . others)
      (let ((other (combine-all union char-set:empty others)))
        (values (difference set other) (intersection set other))))

    ;;; The standard sets, as the SRFI's note of 2019 defines them for Unicode

    ;; Unicode's later planes are empty, but for tags, variation selectors and private use.
    (define property-limit #x40000)

    (define char-set:lower-case (property->char-set char-lower-case? property-limit))
    (define char-set:upper-case (property->char-set char-upper-case? property-limit))
    (define char-set:letter (property->char-set char-alphabetic? property-limit))
    (define char-set:digit (property->char-set char-numeric? property-limit))
    (define char-set:whitespace (property->char-set char-whitespace? property-limit))

    (define char-set:title-case (boundaries->char-set title-case-boundaries))
    (define char-set:graphic (boundaries->char-set graphic-boundaries))
    (define char-set:punctuation (boundaries->char-set punctuation-boundaries))
    (define char-set:symbol (boundaries->char-set symbol-boundaries))
    (define char-set:blank (boundaries->char-set blank-boundaries))

    (define char-set:letter+digit (union char-set:letter char-set:digit))
    (define char-set:printing (union char-set:graphic char-set:whitespace))

    (define char-set:iso-control (boundaries->char-set '#(#x0 #x20 #x7F #xA0)))
    (define char-set:hex-digit (boundaries->char-set '#(#x30 #x3A #x41 #x47 #x61 #x67)))
    (define char-set:ascii (boundaries->char-set '#(#x0 #x80)))
    (define char-set:empty (boundaries->char-set '#()))
    (define char-set:full (boundaries->char-set '#(#x0 #xD800 #xE000 #x110000)))))
