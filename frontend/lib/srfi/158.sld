;;; SRFI 158: generators and accumulators.
;;;
;;; An operation on generators reads nothing from them until its own result is called.

(define-library (srfi 158)
  (export generator circular-generator make-iota-generator make-range-generator
          make-coroutine-generator list->generator vector->generator reverse-vector->generator
          string->generator bytevector->generator make-for-each-generator make-unfold-generator
          gcons* gappend gflatten ggroup gmerge gmap gcombine gfilter gremove gstate-filter gtake
          gdrop gtake-while gdrop-while gdelete gdelete-neighbor-dups gindex gselect
          generator->list generator->reverse-list generator->vector generator->vector!
          generator->string generator-fold generator-for-each generator-map->list generator-find
          generator-count generator-any generator-every generator-unfold
          make-accumulator count-accumulator list-accumulator reverse-list-accumulator
          vector-accumulator reverse-vector-accumulator vector-accumulator! string-accumulator
          bytevector-accumulator bytevector-accumulator! sum-accumulator product-accumulator)
  (begin
    ;; Binds ITEM to the next one of SOURCE.  If there is none, the result is AT-END, by default
    ;; an end-of-file object.
    (define-syntax with-next
      (syntax-rules ()
        ((_ (item source) body ...) (with-next (item source (eof-object)) body ...))
        ((_ (item source at-end) body ...)
         (let ((item (source)))
           (if (eof-object? item) at-end (begin body ...))))))

    ;;; Constructors

    (define (generator . items) (list->generator items))

    (define (list->generator items)
      (lambda ()
        (if (pair? items)
            (let ((item (car items)))
              (set! items (cdr items))
              item)
            (at-end items (eof-object)))))

    (define (circular-generator item . others)
      (let ((items (cons item others)))
        (gflatten (lambda () items))))

    (define make-iota-generator
      (case-lambda
        ((count) (make-iota-generator count 0 1))
        ((count start) (make-iota-generator count start 1))
        ((count start step) (gtake (arithmetic-generator start step) (exact count)))))

    (define make-range-generator
      (case-lambda
        ((start) (arithmetic-generator start 1))
        ((start end) (make-range-generator start end 1))
        ((start end step)
         (gtake-while (lambda (number) (< number end)) (arithmetic-generator start step)))))

    (define (arithmetic-generator start step)
      (let ((next (if (and (exact? start) (exact? step)) start (inexact start))))
        (lambda ()
          (let ((number next))
            (set! next (+ number step))
            number))))

    ;; Generates ELEMENT for each INDEX from START up to, but not including, END.
    (define-syntax generate-range
      (syntax-rules ()
        ((_ (index start end) element)
         (let ((next start))
           (lambda ()
             (let ((index next))
               (cond ((%fx-less index end)
                      (set! next (%fx-add index 1))
                      element)
                     (else (eof-object)))))))))

    (define vector->generator
      (range-lambda (elements) (start end (vector-length elements))
        (generate-range (index start end) (vector-ref elements index))))

    (define reverse-vector->generator
      (range-lambda (elements) (start end (vector-length elements))
        (generate-range (index start end) (vector-ref elements (- (+ start end) index 1)))))

    (define string->generator
      (range-lambda (text) (start end (string-length text))
        (generate-range (index start end) (string-ref text index))))

    (define bytevector->generator
      (range-lambda (bytes) (start end (bytevector-length bytes))
        (generate-range (index start end) (bytevector-u8-ref bytes index))))

    (define (make-unfold-generator stop? element next seed)
      (let ((done? #f))
        (lambda ()
          (cond ((or done? (stop? seed))
                 (set! done? #t)
                 (eof-object))
                (else
                 (let ((item (element seed)))
                   (set! seed (next seed))
                   item))))))

    ;; RETURN takes a thunk, for the latest call of the generator to end with.  So an exception goes
    ;; to the handlers of that call, and not to those of the first one.
    (define (make-coroutine-generator procedure)
      (define return #f)
      (define (yield item)
        (call/cc (lambda (continue)
                   (set! resume (lambda () (continue (%unspecified))))
                   (return (lambda () item)))))
      (define (pass-on condition)
        (call/cc (lambda (continue)
                   (return (lambda () (continue (raise-continuable condition)))))))
      (define (finish) (return eof-object))
      (define (resume)
        (with-exception-handler pass-on (lambda () (procedure yield)))
        (finish))
      (%check procedure procedure)
      (lambda ()
        ((call/cc (lambda (caller)
                    (let ((run resume))
                      (set! return caller)
                      (set! resume finish)
                      (run)))))))

    (define (make-for-each-generator for-each collection)
      (make-coroutine-generator (lambda (yield) (for-each yield collection))))

    ;;; Joining and grouping

    (define (gcons* argument . others)
      (let ((rest (cons argument others)))
        (lambda ()
          (let ((item (car rest)))
            (cond ((null? (cdr rest)) (item))
                  (else (set! rest (cdr rest))
                        item))))))

    (define (gappend . sources)
      (define (next)
        (if (null? sources)
            (eof-object)
            (with-next (item (car sources) (begin (set! sources (cdr sources)) (next)))
              item)))
      next)

    (define (gflatten source)
      (define pending '())
      (define (next)
        (if (pair? pending)
            (let ((item (car pending)))
              (set! pending (cdr pending))
              item)
            (with-next (items (at-end pending source))
              (set! pending items)
              (next))))
      next)

    (define ggroup
      (case-lambda
        ((source size)
         (when (eq? (check-count size) 0) (%fail "expected a positive size, got" size))
         (lambda ()
           (let ((group (generator->list source size)))
             (if (null? group) (eof-object) group))))
        ((source size padding)
         (gmap (lambda (group) (append group (make-list (- size (length group)) padding)))
               (ggroup source size)))))

    (define (gmerge less? source . others)
      (let merge-all ((sources (cons source others)))
        (if (null? (cdr sources))
            (car sources)
            (let ((half (quotient (length sources) 2)))
              (merge-two less? (merge-all (take sources half)) (merge-all (drop sources half)))))))

    ;; An item that was read, but lost the comparison, waits in its variable.
    (define (merge-two less? left right)
      (let ((left-item (eof-object)) (right-item (eof-object)))
        (lambda ()
          (let* ((a (if (eof-object? left-item) (left) left-item))
                 (b (if (eof-object? right-item) (right) right-item))
                 (right-wins? (or (eof-object? a) (and (not (eof-object? b)) (less? b a)))))
            (set! left-item (if right-wins? a (eof-object)))
            (set! right-item (if right-wins? (eof-object) b))
            (if right-wins? b a)))))

    ;;; Mapping

    ;; Generates lists of one item of each of SOURCES.  It reads no further than an exhausted one.
    (define (rows-of sources)
      (lambda ()
        (let loop ((sources sources) (row '()))
          (if (null? sources)
              (reverse row)
              (with-next (item (car sources)) (loop (cdr sources) (cons item row)))))))

    (define gmap
      (case-lambda
        ((procedure source) (lambda () (with-next (item source) (procedure item))))
        ((procedure left right)
         (lambda () (with-next (a left) (with-next (b right) (procedure a b)))))
        ((procedure source . others)
         (gmap (lambda (row) (apply procedure row)) (rows-of (cons source others))))))

    ;; PROCEDURE as one of a row and a state, where it takes the row's items and then the state.
    (define (spreading procedure)
      (lambda (row state) (apply procedure (append row (list state)))))

    ;; PROCEDURE as one of an item alone, where it takes and gives a state too.
    (define (with-state procedure state)
      (lambda (item)
        (let-values (((result next-state) (procedure item state)))
          (set! state next-state)
          result)))

    (define gcombine
      (case-lambda
        ((procedure seed source) (gmap (with-state procedure seed) source))
        ((procedure seed source . others)
         (gcombine (spreading procedure) seed (rows-of (cons source others))))))

    ;;; Selecting

    (define (gfilter keep? source)
      (define (next)
        (with-next (item source) (if (keep? item) item (next))))
      next)

    (define (gremove drop? source) (gfilter (lambda (item) (not (drop? item))) source))
    (define (gstate-filter procedure seed source) (gfilter (with-state procedure seed) source))

    (define gtake
      (case-lambda
        ((source count) (gtake source count (eof-object)))
        ((source count padding)
         (check-count count)
         (generate-range (index 0 count) (with-next (item source padding) item)))))

    (define (gdrop source count)
      (check-count count)
      (gdrop-while (lambda (item)
                     (set! count (%fx-sub count 1))
                     (%fx-less-equal 0 count))
                   source))

    (define (gtake-while keep? source)
      (let ((done? #f))
        (lambda ()
          (if done?
              (eof-object)
              (with-next (item source)
                (cond ((keep? item) item)
                      (else (set! done? #t)
                            (eof-object))))))))

    (define (gdrop-while drop? source)
      (let ((dropping? #t))
        (gremove (lambda (item)
                   (set! dropping? (and dropping? (drop? item)))
                   dropping?)
                 source)))

    (define gdelete
      (case-lambda
        ((object source) (gdelete object source equal?))
        ((object source same?) (gremove (lambda (item) (same? object item)) source))))

    (define gdelete-neighbor-dups
      (case-lambda
        ((source) (gdelete-neighbor-dups source equal?))
        ((source same?)
         (gstate-filter (lambda (item previous)
                          (if (or (eof-object? previous) (not (same? previous item)))
                              (values #t item)
                              (values #f previous)))
                        (eof-object)
                        source))))

    (define (gindex source indices)
      (let ((position 0))
        (lambda ()
          (with-next (index indices)
            (when (%fx-less (check-count index) position)
              (%fail "expected increasing indices, got" index))
            (let skip ((count (%fx-sub index position)))
              (set! position (%fx-add index 1))
              (with-next (item source) (if (eq? count 0) item (skip (%fx-sub count 1)))))))))

    (define (gselect source flags)
      (define (next)
        (with-next (item source) (with-next (keep? flags) (if keep? item (next)))))
      next)

    ;;; Consuming

    ;; A procedure of SOURCE and an optional count, which limits that.
    (define-syntax limited-lambda
      (syntax-rules ()
        ((_ (source) body)
         (case-lambda
           ((source) body)
           ((whole count) (let ((source (gtake whole count))) body))))))

    (define (collect source)
      (with-next (item source '()) (cons item (collect source))))

    (define generator->list (limited-lambda (source) (collect source)))
    (define generator->reverse-list (limited-lambda (source) (generator-fold cons '() source)))
    (define generator->vector (limited-lambda (source) (list->vector (collect source))))
    (define generator->string (limited-lambda (source) (list->string (collect source))))

    (define (generator->vector! elements at source)
      (check-room at 0 (vector-length elements))
      (generator-fold (lambda (item count)
                        (vector-set! elements (%fx-add at count) item)
                        (%fx-add count 1))
                      0
                      (gtake source (%fx-sub (vector-length elements) at))))

    (define generator-fold
      (case-lambda
        ((combine result source)
         (with-next (item source result) (generator-fold combine (combine item result) source)))
        ((combine result source . others)
         (generator-fold (spreading combine) result (rows-of (cons source others))))))

    (define generator-for-each
      (case-lambda
        ((procedure source)
         (generator-fold (lambda (item result) (procedure item) result) (%unspecified) source))
        ((procedure source . others)
         (generator-for-each (lambda (row) (apply procedure row)) (rows-of (cons source others))))))

    ;; Not by gmap, where an end-of-file object from PROCEDURE would end the list.
    (define generator-map->list
      (case-lambda
        ((procedure source)
         (with-next (item source '())
           (cons (procedure item) (generator-map->list procedure source))))
        ((procedure source . others)
         (generator-map->list (lambda (row) (apply procedure row))
                              (rows-of (cons source others))))))

    (define (generator-find wanted? source)
      (with-next (item source #f) (if (wanted? item) item (generator-find wanted? source))))

    (define (generator-count counted? source)
      (generator-fold (lambda (item count) (if (counted? item) (%fx-add count 1) count)) 0 source))

    (define (generator-any test source)
      (with-next (item source #f) (or (test item) (generator-any test source))))

    (define (generator-every test source)
      (let loop ((result #t))
        (and result (with-next (item source result) (loop (test item))))))

    (define (generator-unfold source unfold . arguments)
      (apply unfold eof-object? values (lambda (item) (source)) (source) arguments))

    ;;; Accumulators

    (define (make-accumulator combine state finish)
      (lambda (item)
        (if (eof-object? item)
            (finish state)
            (set! state (combine item state)))))

    (define (count-accumulator) (make-accumulator (lambda (item count) (+ count 1)) 0 values))
    (define (sum-accumulator) (make-accumulator + 0 values))
    (define (product-accumulator) (make-accumulator * 1 values))

    (define (list-accumulator) (make-accumulator cons '() reverse))
    (define (reverse-list-accumulator) (make-accumulator cons '() values))
    (define (reverse-vector-accumulator) (make-accumulator cons '() list->vector))

    (define (vector-accumulator)
      (make-accumulator cons '() (lambda (items) (list->vector (reverse items)))))

    (define (string-accumulator)
      (make-accumulator (lambda (char port) (write-char char port) port)
                        (open-output-string)
                        get-output-string))

    (define (bytevector-accumulator)
      (make-accumulator (lambda (byte port) (write-u8 byte port) port)
                        (open-output-bytevector)
                        get-output-bytevector))

    (define (vector-accumulator! elements at)
      (filling-accumulator vector-set! elements at (vector-length elements)))

    (define (bytevector-accumulator! bytes at)
      (filling-accumulator bytevector-u8-set! bytes at (bytevector-length bytes)))

    (define (filling-accumulator store! sequence at size)
      (check-room at 0 size)
      (make-accumulator (lambda (item index) (store! sequence index item) (%fx-add index 1))
                        at
                        (lambda (index) sequence)))))
