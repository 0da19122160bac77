;;; The ways to build, cut and fold strings that SRFIs 13 and 130 share.  Every result is fresh.

(define-library (shared string-operations)
  (export string-null? string-unfold string-unfold-right reverse-list->string
          string-join string-concatenate-reverse check-grammar
          string-take string-drop string-take-right string-drop-right
          string-pad string-pad-right string-trim string-trim-right string-trim-both
          string-fold string-fold-right string-for-each-index string-filter string-remove
          string-reverse string-reverse! string-replace xsubstring string-xcopy!)
  (import (shared string-arguments) (shared string-searches))
  (begin
    (define (string-null? text) (eq? (string-length text) 0))

    ;;; Construction

    (define (reverse-list->string chars)
      (let ((text (list->string chars)))
        (string-reverse! text)
        text))

    (define string-unfold
      (optional-lambda (stop? make-char next seed) ((base "") (make-final (lambda (seed) "")))
        (let-values (((chars seed) (unfold-reversed stop? make-char next seed)))
          (string-append base (reverse-list->string chars) (make-final seed)))))

    (define string-unfold-right
      (optional-lambda (stop? make-char next seed) ((base "") (make-final (lambda (seed) "")))
        (let-values (((chars seed) (unfold-reversed stop? make-char next seed)))
          (string-append (make-final seed) (list->string chars) base))))

    ;; The characters, from the last to the first, and the seed that stopped them.
    (define (unfold-reversed stop? make-char next seed)
      (let loop ((seed seed) (chars '()))
        (if (stop? seed)
            (values chars seed)
            (let ((char (make-char seed)))
              (loop (next seed) (cons char chars))))))

    ;;; Joining

    (define (check-grammar grammar)
      (unless (memq grammar '(infix strict-infix prefix suffix))
        (%fail "expected infix, strict-infix, prefix or suffix, got" grammar)))

    (define string-join
      (optional-lambda (texts) ((delimiter " ") (grammar 'infix))
        (join texts delimiter grammar)))

    (define (join texts delimiter grammar)
      (check-grammar grammar)
      (%check delimiter string)
      (let* ((count (length texts))
             (gaps (if (or (eq? count 0) (memq grammar '(prefix suffix))) count (%fx-sub count 1)))
             (size (do ((texts texts (cdr texts))
                        (size (%fx-mul gaps (string-length delimiter))
                              (%fx-add size (string-length (car texts)))))
                       ((null? texts) size)))
             (result (make-string size)))
        (define (put text at)
          (%copy-slice result at text 0 (string-length text))
          (%fx-add at (string-length text)))
        (cond ((pair? texts)
               (let* ((at (put (car texts) (if (eq? grammar 'prefix) (put delimiter 0) 0)))
                      (at (fold (lambda (text at) (put text (put delimiter at))) at (cdr texts))))
                 (when (eq? grammar 'suffix)
                   (put delimiter at))))
              ((eq? grammar 'strict-infix)
               (%fail "the grammar strict-infix needs at least one string, got" texts)))
        result))

    (define string-concatenate-reverse
      (optional-lambda (texts) ((final "") (end (string-length final)))
        (string-concatenate (append-reverse texts (list (substring final 0 end))))))

    (define string-replace
      (substring-lambda (text insert start1 end1) () (insert start2 end2)
        (check-range start1 end1 (string-length text))
        (let* ((after (%fx-add start1 (%fx-sub end2 start2)))
               (result (make-string (%fx-add after (%fx-sub (string-length text) end1)))))
          (%copy-slice result 0 text 0 start1)
          (%copy-slice result start1 insert start2 end2)
          (%copy-slice result after text end1 (string-length text))
          result)))

    ;;; Cutting and padding

    ;; The number of characters that are left of TEXT without COUNT of them.
    (define (length-without text count)
      (if (%fx-less (string-length text) (check-count count))
          (%fail "the string has fewer characters than" count)
          (%fx-sub (string-length text) count)))

    (define (string-take text count) (string-drop-right text (length-without text count)))
    (define (string-drop text count) (string-take-right text (length-without text count)))
    (define (string-take-right text count) (string-copy text (length-without text count)))
    (define (string-drop-right text count) (string-copy text 0 (length-without text count)))

    (define string-pad
      (substring-lambda (text size) ((fill #\space)) (text start end)
        (let ((result (make-string size fill))
              (kept (min size (%fx-sub end start))))
          (%copy-slice result (%fx-sub size kept) text (%fx-sub end kept) end)
          result)))

    (define string-pad-right
      (substring-lambda (text size) ((fill #\space)) (text start end)
        (let ((result (make-string size fill)))
          (%copy-slice result 0 text start (min end (%fx-add start size)))
          result)))

    (define string-trim
      (substring-lambda (text) ((criterion char-whitespace?)) (text start end)
        (substring text (scan-forward text criterion #t start end) end)))

    (define string-trim-right
      (substring-lambda (text) ((criterion char-whitespace?)) (text start end)
        (substring text start (scan-backward text criterion #t start end))))

    (define string-trim-both
      (substring-lambda (text) ((criterion char-whitespace?)) (text start end)
        (string-trim-right text criterion (scan-forward text criterion #t start end) end)))

    ;;; Iteration

    (define string-fold
      (substring-lambda (combine result text) () (text start end)
        (do ((index start (%fx-add index 1))
             (result result (combine (string-ref text index) result)))
            ((eq? index end) result))))

    (define string-fold-right
      (substring-lambda (combine result text) () (text start end)
        (do ((index (%fx-sub end 1) (%fx-sub index 1))
             (result result (combine (string-ref text index) result)))
            ((%fx-less index start) result))))

    (define string-for-each-index
      (substring-lambda (procedure text) () (text start end)
        (do-range (index start end) (procedure index))))

    (define string-filter
      (substring-lambda (criterion text) () (text start end)
        (select text criterion #t start end)))

    (define string-remove
      (substring-lambda (criterion text) () (text start end)
        (select text criterion #f start end)))

    ;; The characters that meet CRITERION, or without KEEP? those that do not.
    (define (select text criterion keep? start end)
      (define (fold-selected combine result)
        (string-fold (lambda (char result)
                       (if (verdict-is? keep? criterion char) (combine char result) result))
                     result text start end))
      (check-criterion criterion)
      (if (may-return-again?)
          ;; Two returns from the predicate must not share a buffer.
          (reverse-list->string (fold-selected cons '()))
          (let ((buffer (make-string (%fx-sub end start))))
            (define (store char index)
              (string-set! buffer index char)
              (%fx-add index 1))
            (substring buffer 0 (fold-selected store 0)))))

    ;;; Reversal and replication

    (define string-reverse
      (substring-lambda (text) () (text start end)
        (let ((result (substring text start end)))
          (string-reverse! result)
          result)))

    (define string-reverse!
      (substring-lambda (text) () (text start end)
        (do ((left start (%fx-add left 1))
             (right (%fx-sub end 1) (%fx-sub right 1)))
            ((%fx-less-equal right left))
          (let ((char (string-ref text left)))
            (string-set! text left (string-ref text right))
            (string-set! text right char)))))

    (define xsubstring
      (substring-lambda (text from) ((to #f)) (text start end)
        (let ((result (make-string (replica-length from to start end))))
          (replicate! result 0 text from to start end)
          result)))

    (define string-xcopy!
      (substring-lambda (target at text from) ((to #f)) (text start end)
        (replicate! target at text from to start end)))

    (define (replica-length from to start end)
      (cond ((not (exact-integer? from)) (%fail "expected an exact integer, got" from))
            ((not to) (%fx-sub end start))
            ((not (and (exact-integer? to) (<= from to))) (%fail "end out of range:" to))
            ((and (eq? start end) (< from to)) (%fail "nothing to replicate at index" start))
            (else (- to from))))

    (define (replicate! target at text from to start end)
      (let ((size (replica-length from to start end)))
        (check-room at size (string-length target))
        (unless (eq? size 0)
          (let loop ((at at) (left size) (first (+ start (modulo from (%fx-sub end start)))))
            (let ((count (min left (%fx-sub end first))))
              (%copy-slice target at text first (%fx-add first count))
              (when (%fx-less count left)
                (loop (%fx-add at count) (%fx-sub left count) start)))))))))
