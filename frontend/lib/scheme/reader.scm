;;; read.

;; Punctuation, as read-item gives it: a closing parenthesis or bracket, or a dot.
(define-record-type punctuation
  (make-punctuation char)
  punctuation?
  (char punctuation-char))

;; What stands for a labelled pair or vector until the outermost datum is complete.
(define-record-type placeholder
  (make-placeholder datum)
  placeholder?
  (datum placeholder-datum set-placeholder-datum!))

;; The placeholders of the datum that is being read, by label, or #f if it has none.
(define placeholders #f)
;; A thunk for each place that holds one, which puts its datum there.  To look for those places in the
;; whole datum would keep all of it alive.
(define patches '())

(define read (port-lambda () (port current-input) (read-outermost port)))

(define (read-outermost port)
  (set! placeholders #f)
  (set! patches '())
  (let ((item (read-item port)))
    (when (punctuation? item) (fail-unexpected item))
    (for-each (lambda (patch!) (patch!)) patches)
    (set! placeholders #f)
    (set! patches '())
    item))

(define (fail-reading message . irritants)
  (raise-error 'read (string-append "read: " message) irritants))

(define (fail-unexpected item)
  (if (eof-object? item)
      (fail-reading "unexpected end of input")
      (fail-reading "unexpected" (punctuation-char item))))

(define (check-datum item)
  (if (or (eof-object? item) (punctuation? item)) (fail-unexpected item) item))

(define (read-datum port) (check-datum (read-item port)))

;; The next datum or punctuation, or the end-of-file object.
(define (read-item port)
  (let ((char (next-char port)))
    (cond ((or (eq? char #\space) (eq? char #\newline)) (advance! port) (read-item port))
          ((eof-object? char) char)
          ((or (delimiter? char) (eq? char #\#) (eq? char #\') (eq? char #\`) (eq? char #\,))
           (advance! port)
           (read-after char port))
          (else (parse-token (read-token port) port)))))

(define (read-after char port)
  (case char
    ((#\() (patched-list (read-elements #\) #t port)))
    ((#\[) (patched-list (read-elements #\] #t port)))
    ((#\) #\]) (make-punctuation char))
    ((#\") (read-quoted #\" port))
    ((#\|) (string->symbol (read-quoted #\| port)))
    ((#\#) (read-sharp port))
    ((#\') (read-abbreviation 'quote port))
    ((#\`) (read-abbreviation 'quasiquote port))
    ((#\,) (read-abbreviation (if (skip-char? #\@ port) 'unquote-splicing 'unquote) port))
    ((#\;) (skip-line port) (read-item port))
    (else (read-item port))))

(define (read-abbreviation keyword port) (patched-list (list keyword (read-datum port))))

(define (skip-line port)
  (let ((char (take-char port)))
    (unless (or (eof-object? char) (eq? char #\newline) (eq? char #\return))
      (skip-line port))))

(define (skip-char? char port)
  (and (eq? (next-char port) char)
       (begin (advance! port) #t)))

(define (punctuation-is? item char)
  (and (punctuation? item) (eq? (punctuation-char item) char)))

(define (read-elements closer dot-allowed? port)
  (let loop ((first? #t))
    (let ((item (read-item port)))
      (cond ((punctuation-is? item closer) '())
            ((and (punctuation-is? item #\.) dot-allowed? (not first?))
             (let ((tail (read-datum port)))
               (if (punctuation-is? (read-item port) closer)
                   tail
                   (fail-reading "expected the end of the list after its dotted tail"))))
            (else (cons (check-datum item) (loop #f)))))))

;;; Tokens

;; Most characters of tokens are in two ranges, which are quick to rule out.
(define (delimiter? char)
  (and (not (char<=? #\a char #\z))
       (not (char<=? #\* char #\:))
       (case char
         ((#\space #\newline #\( #\) #\[ #\] #\" #\; #\|) #t)
         (else (char-whitespace? char)))))

(define (read-token port) (take-until (char port) (delimiter? char)))

(define (parse-token token port)
  (cond ((and (char<=? (string-ref token 0) #\9) (parse-number token)))
        ((and (eq? (string-length token) 1) (eq? (string-ref token 0) #\.)) (make-punctuation #\.))
        (else (string->symbol (fold-if-asked token port)))))

(define (fold-if-asked token port)
  (if (input-fold-case? port) (string-foldcase token) token))

(define (parse-number token)
  (let ((result (%string-to-number token 10)))
    (if (string? result)
        (or (%string-to-complex token 10) (fail-reading result token))
        result)))

;; The character whose code is DIGITS in hexadecimal, or #f.
(define (parse-code digits)
  (let ((code (%string-to-number digits 16)))
    (and (%is code fixnum)
         (scalar-value? code)
         (integer->char code))))

;;; Strings, and symbols between bars

(define (read-quoted closer port)
  (string-concatenate
   (let loop ()
     (let* ((plain (take-until (char port) (or (eq? char closer) (eq? char #\\))))
            (stop (check-datum (take-char port))))
       (if (eq? stop closer)
           (list plain)
           (cons plain (cons (read-escape port) (loop))))))))

(define (read-escape port)
  (let ((char (check-datum (take-char port))))
    (case char
      ((#\a) "\a")
      ((#\b) "\b")
      ((#\t) "\t")
      ((#\n) "\n")
      ((#\r) "\r")
      ((#\" #\\ #\|) (make-string 1 char))
      ((#\x #\X)
       (let* ((digits (read-token port))
              (char (parse-code digits)))
         (if (and char (skip-char? #\; port))
             (make-string 1 char)
             (fail-reading "bad hexadecimal escape:" digits))))
      (else (skip-line-continuation char port) ""))))

(define (skip-line-continuation char port)
  (case char
    ((#\space #\tab) (skip-line-continuation (check-datum (take-char port)) port))
    ((#\newline #\return)
     (when (eq? char #\return) (skip-char? #\newline port))
     (do () ((not (or (skip-char? #\space port) (skip-char? #\tab port))))))
    (else (fail-reading "unknown escape:" char))))

;;; What follows a #

(define (read-sharp port)
  (let ((char (check-datum (next-char port))))
    (cond ((skip-char? #\( port) (patched-vector (list->vector (read-elements #\) #f port))))
          ((skip-char? #\\ port) (read-character port))
          ((skip-char? #\| port) (skip-block-comment port) (read-item port))
          ((skip-char? #\; port) (read-datum port) (read-item port))
          ((decimal-digit? char) (read-labelled port))
          (else (read-sharp-word (string-foldcase (read-token port)) port)))))

(define (read-sharp-word word port)
  (case (string->symbol word)
    ((t true) #t)
    ((f false) #f)
    ((u8) (read-bytes port))
    ((!fold-case) (set-input-fold-case! port #t) (read-item port))
    ((!no-fold-case) (set-input-fold-case! port #f) (read-item port))
    (else
     (let ((token (string-append "#" word)))
       (or (parse-number token) (fail-reading "unknown syntax:" token))))))

(define (read-bytes port)
  (unless (skip-char? #\( port)
    (fail-reading "expected a parenthesis after #u8"))
  (let ((bytes (read-elements #\) #f port)))
    (if (search (byte bytes) (not (byte? byte)))
        (fail-reading "a bytevector holds only bytes:" bytes)
        (list->bytevector bytes))))

(define (read-character port)
  (let* ((initial (check-datum (take-char port)))
         (others (if (delimiter? initial) "" (read-token port))))
    (if (eq? (string-length others) 0)
        initial
        (let ((name (fold-if-asked (string-append (make-string 1 initial) others) port)))
          (or (%char-named name)
              (and (eq? (string-ref name 0) #\x) (parse-code others))
              (fail-reading "unknown character name:" name))))))

(define (skip-block-comment port)
  (let ((char (check-datum (take-char port))))
    (unless (and (eq? char #\|) (skip-char? #\# port))
      (when (and (eq? char #\#) (skip-char? #\| port))
        (skip-block-comment port))
      (skip-block-comment port))))

;;; Datum labels

(define (decimal-digit? char) (char<=? #\0 char #\9))

(define (read-labelled port)
  (let ((label (parse-number (take-until (char port) (not (decimal-digit? char))))))
    (unless placeholders
      (set! placeholders (make-table)))
    (cond ((not (%is label fixnum)) (fail-reading "the datum label is too large:" label))
          ((skip-char? #\= port) (read-label-definition label port))
          ((and (skip-char? #\# port) (table-ref placeholders label)) => label-reference)
          (else (fail-reading "undefined datum label:" label)))))

(define (read-label-definition label port)
  (let ((placeholder (make-placeholder (%unspecified)))
        (earlier-patches patches))
    (table-set! placeholders label placeholder)
    (let ((datum (read-datum port)))
      ;; Only a comment can have used the label of an atom, and `%tie` must not store one.
      (unless (or (eq? patches earlier-patches) (%is datum pair vector) (placeholder? datum))
        (fail-reading "a datum label is used before its datum:" label))
      (do ((alias datum (placeholder-datum alias)))
          ((not (placeholder? alias)))
        (when (eq? alias placeholder)
          (fail-reading "a datum label stands for itself:" label)))
      (set-placeholder-datum! placeholder datum)
      datum)))

;; An atom is known at once.  Anything else waits, so that no list is circular before the end.
(define (label-reference placeholder)
  (let ((datum (resolve-placeholder placeholder)))
    (if (%is datum pair vector unspecified) placeholder datum)))

;; The datum that ITEM stands for.
(define (resolve-placeholder item)
  (if (placeholder? item) (resolve-placeholder (placeholder-datum item)) item))

;; If ITEM is a placeholder, STORE runs at the end, with DATUM bound to what that stands for.
(define-syntax patch-later
  (syntax-rules ()
    ((_ (datum item) store)
     (let ((held item))
       (when (placeholder? held)
         (set! patches (cons (lambda () (let ((datum (resolve-placeholder held))) store)) patches)))))))

(define (patched-list items)
  (when placeholders
    (do ((pair items (cdr pair)))
        ((not (pair? pair)))
      (patch-later (datum (car pair)) (%tie pair datum))
      (patch-later (datum (cdr pair)) (set-cdr! pair datum))))
  items)

(define (patched-vector elements)
  (when placeholders
    (do-range (index 0 (vector-length elements))
      (patch-later (datum (vector-ref elements index)) (vector-set! elements index datum))))
  elements)
