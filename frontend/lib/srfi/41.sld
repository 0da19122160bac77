;;; SRFI 41: streams.
;;;
;;; A procedure checks its arguments when it is called, and forces nothing until its result is
;;; forced.  A promise keeps its variables while it runs, so a loop that skips elements delays
;;; each step: a plain loop would keep all that it has passed.

(define-library (srfi 41)
  (export stream-null stream-cons stream? stream-null? stream-pair? stream-car stream-cdr
          stream-lambda define-stream list->stream port->stream stream stream->list stream-append
          stream-concat stream-constant stream-drop stream-drop-while stream-filter stream-fold
          stream-for-each stream-from stream-iterate stream-length stream-let stream-map
          stream-match stream-of stream-range stream-ref stream-reverse stream-scan stream-take
          stream-take-while stream-unfold stream-unfolds stream-zip)
  (import (shared stream-primitives))
  (begin
    ;;; Syntax

    (define-syntax define-stream
      (syntax-rules ()
        ((_ (name . formals) body0 body ...) (define name (stream-lambda formals body0 body ...)))))

    (define-syntax stream-let
      (syntax-rules ()
        ((_ name ((variable value) ...) body0 body ...)
         (let name ((variable value) ...) (stream-delay (let () body0 body ...))))))

    (define-syntax stream
      (syntax-rules ()
        ((_) stream-null)
        ((_ item ...) (promises->stream (list (delay item) ...)))))

    (define-syntax stream-of
      (syntax-rules ()
        ((_ element clause ...) (stream-delay (comprehension element stream-null clause ...)))))

    ;; Each ELEMENT that the clauses give, followed by the stream REST.
    (define-syntax comprehension
      (syntax-rules (in is)
        ((_ element rest) (stream-cons element rest))
        ((_ element rest (variable in source) clause ...)
         (stream-let loop ((items source))
           (stream-case items
             (() rest)
             ((head . tail)
              (let ((variable (force head)))
                (comprehension element (loop tail) clause ...))))))
        ((_ element rest (variable is value) clause ...)
         (let ((variable value)) (comprehension element rest clause ...)))
        ((_ element rest test clause ...)
         (if test (comprehension element rest clause ...) rest))))

    (define-syntax stream-match
      (syntax-rules ()
        ((_ expression clause ...)
         (let ((subject (check-stream expression)))
           (match-clauses subject clause ...)))))

    (define-syntax match-clauses
      (syntax-rules ()
        ((_ subject) (fail-to-match))
        ((_ subject (pattern result) clause ...)
         (match-clauses subject (pattern #t result) clause ...))
        ((_ subject (pattern fender result) clause ...)
         (let ((next (lambda () (match-clauses subject clause ...))))
           (match-pattern subject pattern () (if fender result (next)) (next))))))

    (define (fail-to-match) (%fail "no pattern matches the stream" (%unspecified)))

    ;; No element is forced until the whole shape is known to match.
    (define-syntax match-pattern
      (syntax-rules (_)
        ((match-pattern items () bindings success failure)
         (if (stream-null? items) (let bindings success) failure))
        ((match-pattern items (_ . pattern) bindings success failure)
         (stream-case items
           (() failure)
           ((head . tail) (match-pattern tail pattern bindings success failure))))
        ((match-pattern items (variable . pattern) (binding ...) success failure)
         (stream-case items
           (() failure)
           ((head . tail)
            (match-pattern tail pattern (binding ... (variable (force head))) success failure))))
        ((match-pattern items _ bindings success failure)
         (let bindings success))
        ((match-pattern items variable (binding ...) success failure)
         (let (binding ... (variable items)) success))))

    ;;; Making streams

    ;; Unlike make-promise, this wraps a promise too.
    (define (evaluated object) (new-promise 'done object))

    (define (promises->stream promises)
      (fold-right make-cell stream-null promises))

    (define (list->stream items)
      (unless (list? items) (%fail "expected a list, got" items))
      (stream-let loop ((items items))
        (if (null? items)
            stream-null
            (make-cell (evaluated (car items)) (loop (cdr items))))))

    (define port->stream
      (case-lambda
        (() (port->stream (current-input-port)))
        ((port)
         (unless (input-port? port) (%fail "expected an input port, got" port))
         (stream-let loop ()
           (let ((char (read-char port)))
             (if (eof-object? char) stream-null (make-cell (evaluated char) (loop))))))))

    (define (stream-constant . items)
      (stream-let loop ((rest items))
        (cond ((pair? rest) (make-cell (evaluated (car rest)) (loop (cdr rest))))
              ((pair? items) (loop items))
              (else stream-null))))

    (define (stream-iterate next base)
      (%check next procedure)
      (let loop ((item base))
        (make-cell (evaluated item) (stream-delay (loop (next item))))))

    (define (check-number object)
      (unless (number? object) (%fail "expected a number, got" object)))

    (define stream-from
      (case-lambda
        ((start) (stream-from start 1))
        ((start step)
         (check-number start)
         (check-number step)
         (stream-iterate (lambda (number) (+ number step)) start))))

    (define stream-range
      (case-lambda
        ((start past) (stream-range start past (if (< start past) 1 -1)))
        ((start past step)
         (check-number start)
         (check-number past)
         (when (zero? step) (%fail "expected a step other than zero, got" step))
         (stream-let loop ((number start))
           (if (if (positive? step) (< number past) (> number past))
               (make-cell (evaluated number) (loop (+ number step)))
               stream-null)))))

    (define (stream-unfold element continue? next base)
      (%check element procedure)
      (%check continue? procedure)
      (%check next procedure)
      (stream-let loop ((seed base))
        (if (continue? seed)
            (stream-cons (element seed) (loop (next seed)))
            stream-null)))

    ;; Only a call of GENERATE can tell the number of streams, so the first call is not delayed.
    (define (stream-unfolds generate seed)
      (define (rows-from seed)
        (let-values (((seed . row) (generate seed)))
          (make-cell (evaluated row) (stream-delay (rows-from seed)))))
      (define-stream (column rows index)
        (let ((result (list-ref (stream-car rows) index)))
          (cond ((not result) (column (stream-cdr rows) index))
                ((null? result) stream-null)
                (else (make-cell (evaluated (car result)) (column (stream-cdr rows) index))))))
      (let ((rows (rows-from seed)))
        (apply values
               (list-tabulate (length (stream-car rows)) (lambda (index) (column rows index))))))

    ;;; Joining

    (define (stream-append . streams)
      (let join ((streams streams))
        (cond ((null? streams) stream-null)
              ((null? (cdr streams)) (check-stream (car streams)))
              (else (append-streams (check-stream (car streams)) (join (cdr streams)))))))

    (define-stream (append-streams front back)
      (stream-case front
        (() back)
        ((head . tail) (make-cell head (append-streams tail back)))))

    (define (stream-concat streams)
      (stream-let loop ((streams (check-stream streams)))
        (stream-case streams
          (() stream-null)
          ((head . tail) (append-streams (force head) (loop tail))))))

    ;;; Selecting

    (define (stream-take count items)
      (stream-let loop ((count (check-count count)) (items (check-stream items)))
        (if (eq? count 0)
            stream-null
            (stream-case items
              (() stream-null)
              ((head . tail) (make-cell head (loop (%fx-sub count 1) tail)))))))

    (define (stream-drop count items)
      (stream-let loop ((count (check-count count)) (items (check-stream items)))
        (if (or (eq? count 0) (stream-null? items))
            items
            (loop (%fx-sub count 1) (stream-cdr items)))))

    (define (stream-take-while keep? items)
      (%check keep? procedure)
      (stream-let loop ((items (check-stream items)))
        (stream-case items
          (() stream-null)
          ((head . tail) (if (keep? (force head)) (make-cell head (loop tail)) stream-null)))))

    (define (stream-drop-while drop? items)
      (%check drop? procedure)
      (stream-let loop ((items (check-stream items)))
        (if (and (stream-pair? items) (drop? (stream-car items)))
            (loop (stream-cdr items))
            items)))

    (define (stream-filter keep? items)
      (%check keep? procedure)
      (stream-let loop ((items (check-stream items)))
        (stream-case items
          (() stream-null)
          ((head . tail) (if (keep? (force head)) (make-cell head (loop tail)) (loop tail))))))

    ;;; Mapping

    (define stream-map
      (case-lambda
        ((procedure items)
         (%check procedure procedure)
         (stream-let loop ((items (check-stream items)))
           (stream-case items
             (() stream-null)
             ((head . tail) (make-cell (delay (procedure (force head))) (loop tail))))))
        ((procedure items . others)
         (%check procedure procedure)
         (stream-let loop ((streams (map check-stream (cons items others))))
           (if (every stream-pair? streams)
               (let ((heads (map stream-head streams)))
                 (make-cell (delay (apply procedure (map force heads)))
                            (loop (map stream-cdr streams))))
               stream-null)))))

    (define (stream-zip items . others) (apply stream-map list items others))

    (define (stream-scan combine base items)
      (%check combine procedure)
      (let loop ((result base) (items (check-stream items)))
        (make-cell (evaluated result)
                   (stream-delay (stream-case items
                                   (() stream-null)
                                   ((head . tail) (loop (combine result (force head)) tail)))))))

    (define (stream-reverse items)
      (check-stream items)
      (stream-delay (fold-heads (lambda (result head) (make-cell head result)) stream-null items)))

    ;;; Consuming

    (define (fold-heads combine result items)
      (stream-case items
        (() result)
        ((head . tail) (fold-heads combine (combine result head) tail))))

    (define (stream-fold combine base items)
      (%check combine procedure)
      (fold-heads (lambda (result head) (combine result (force head))) base items))

    (define (stream-length items)
      (fold-heads (lambda (count head) (%fx-add count 1)) 0 items))

    (define stream-for-each
      (case-lambda
        ((procedure items)
         (%check procedure procedure)
         (fold-heads (lambda (result head) (procedure (force head)) result) (%unspecified) items))
        ((procedure items . others)
         (%check procedure procedure)
         (stream-for-each (lambda (row) (apply procedure row)) (apply stream-zip items others)))))

    (define (stream-ref items index)
      (let loop ((items items) (count (check-count index)))
        (stream-case items
          (() (%fail "index out of range:" index))
          ((head . tail) (if (eq? count 0) (force head) (loop tail (%fx-sub count 1)))))))

    (define stream->list
      (case-lambda
        ((items)
         (stream-case items
           (() '())
           ((head . tail) (cons (force head) (stream->list tail)))))
        ((count items) (stream->list (stream-take count items)))))))
