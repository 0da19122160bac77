;;; SRFI 133: vectors.  What the standard library has already is in scheme/vectors.scm.

(define-library (srfi 133)
  (export make-vector vector vector-unfold vector-unfold-right vector-copy vector-reverse-copy
          vector-append vector-concatenate vector-append-subvectors
          vector? vector-empty? vector= vector-ref vector-length
          vector-fold vector-fold-right vector-map vector-map! vector-for-each vector-count
          vector-cumulate
          vector-index vector-index-right vector-skip vector-skip-right vector-binary-search
          vector-any vector-every vector-partition
          vector-set! vector-swap! vector-fill! vector-reverse! vector-copy! vector-reverse-copy!
          vector-unfold! vector-unfold-right!
          vector->list reverse-vector->list list->vector reverse-list->vector
          vector->string string->vector)
  (begin
    ;;; Unfolding

    ;; Calls GENERATE on each index from FIRST, by STEP, short of LIMIT, and on the seeds.  Folds
    ;; (COMBINE index element result) over the elements that it gives.
    (define (fold-generated combine result generate first limit step seeds)
      (define-syntax generating
        (syntax-rules ()
          ((_ (index (seed initial) ...) formals call element)
           (let loop ((index first) (result result) (seed initial) ...)
             (if (eq? index limit)
                 result
                 (let-values ((formals call))
                   (loop (%fx-add index step) (combine index element result) seed ...)))))))
      (cond ((null? seeds) (generating (index) (element) (generate index) element))
            ((null? (cdr seeds))
             (generating (index (seed (car seeds))) (element seed) (generate index seed) element))
            (else
             (generating (index (seeds seeds)) (element . seeds) (apply generate index seeds)
                         element))))

    (define (fill-generated! elements generate first limit step seeds)
      (fold-generated (lambda (index element result) (vector-set! elements index element))
                      (%unspecified) generate first limit step seeds))

    ;; GENERATE may return twice.  The second result is a new vector.
    (define (generated-vector size generate first limit step seeds)
      (if (may-return-again?)
          (let ((items (fold-generated (lambda (index element items) (cons element items))
                                       '() generate first limit step seeds)))
            (if (eq? step 1) (reverse-list->vector items) (list->vector items)))
          (let ((elements (make-vector size)))
            (fill-generated! elements generate first limit step seeds)
            elements)))

    (define (vector-unfold generate size . seeds)
      (generated-vector (check-count size) generate 0 size 1 seeds))

    (define (vector-unfold-right generate size . seeds)
      (generated-vector (check-count size) generate (%fx-sub size 1) -1 -1 seeds))

    (define (vector-unfold! generate elements start end . seeds)
      (check-range start end (vector-length elements))
      (fill-generated! elements generate start end 1 seeds))

    (define (vector-unfold-right! generate elements start end . seeds)
      (check-range start end (vector-length elements))
      (fill-generated! elements generate (%fx-sub end 1) (%fx-sub start 1) -1 seeds))

    (define (vector-cumulate combine initial elements)
      (vector-unfold (lambda (index previous)
                       (let ((next (combine previous (vector-ref elements index))))
                         (values next next)))
                     (vector-length elements)
                     initial))

    ;;; Copying and reversing

    (define (vector-append-subvectors . ranges)
      (let join ((ranges ranges) (at 0))
        (cond ((null? ranges) (make-vector at))
              ((or (null? (cdr ranges)) (null? (cddr ranges)))
               (%fail "expected a start and an end after" (car ranges)))
              (else
               (let ((part (car ranges)) (start (cadr ranges)) (end (caddr ranges)))
                 (check-range start end (vector-length part))
                 (let ((result (join (cdddr ranges) (%fx-add at (%fx-sub end start)))))
                   (vector-copy! result at part start end)
                   result))))))

    (define vector-reverse-copy
      (range-lambda (elements) (start end (vector-length elements))
        (reversed-in-place (vector-copy elements start end))))

    (define vector-reverse-copy!
      (range-lambda (to at from) (start end (vector-length from))
        (vector-copy! to at from start end)
        (vector-reverse! to at (%fx-add at (%fx-sub end start)))))

    (define reverse-vector->list
      (range-lambda (elements) (start end (vector-length elements))
        (let ((last (%fx-sub (%fx-add start end) 1)))
          (collect-range (index start end) (vector-ref elements (%fx-sub last index))))))

    (define (reverse-list->vector items) (reversed-in-place (list->vector items)))

    (define (reversed-in-place elements)
      (vector-reverse! elements)
      elements)

    ;;; Predicates

    (define (vector-empty? elements) (eq? (vector-length elements) 0))

    (define vector=
      (case-lambda
        ((same? left right)
         (and (eq? (vector-length left) (vector-length right))
              (not (vector-skip same? left right))))
        ((same?) #t)
        ((same? elements . others)
         (%check elements vector)
         (chain? (lambda (left right) (vector= same? left right)) elements others))))

    ;;; Iteration

    ;; A procedure of PROCEDURE, the REQUIRED arguments, and one or more vectors, of which ELEMENTS
    ;; is the first.  In BODY, SIZE is their least length, and (CALL-AT index LEADING ...) calls
    ;; PROCEDURE on the leading arguments and the elements at that index.
    (define-syntax vectors-lambda
      (syntax-rules ()
        ((_ (procedure required ... elements) size (call-at leading ...) body ...)
         (case-lambda
           ((procedure required ... elements)
            (define size (vector-length elements))
            (define (call-at index leading ...)
              (procedure leading ... (vector-ref elements index)))
            body ...)
           ((procedure required ... elements other)
            (define size (min (vector-length elements) (vector-length other)))
            (define (call-at index leading ...)
              (procedure leading ... (vector-ref elements index) (vector-ref other index)))
            body ...)
           ((procedure required ... elements . others)
            (define vectors (cons elements others))
            (define size (shortest-length vectors))
            (define (call-at index leading ...)
              (apply procedure leading ... (elements-at index vectors)))
            body ...)))))

    (define vector-fold
      (vectors-lambda (combine initial elements) size (combine-at result)
        (do ((index 0 (%fx-add index 1))
             (result initial (combine-at index result)))
            ((eq? index size) result))))

    (define vector-fold-right
      (vectors-lambda (combine initial elements) size (combine-at result)
        (do ((index (%fx-sub size 1) (%fx-sub index 1))
             (result initial (combine-at index result)))
            ((eq? index -1) result))))

    (define vector-map!
      (vectors-lambda (procedure elements) size (call-at)
        (do-range (index 0 size) (vector-set! elements index (call-at index)))))

    (define vector-count
      (vectors-lambda (test elements) size (test-at)
        (do ((index 0 (%fx-add index 1))
             (count 0 (if (test-at index) (%fx-add count 1) count)))
            ((eq? index size) count))))

    ;;; Searching

    ;; The first INDEX from FIRST, by STEP, short of LIMIT, that passes TEST, or #f.
    (define-syntax search-indices
      (syntax-rules ()
        ((_ (index first limit step) test)
         (let loop ((index first))
           (cond ((eq? index limit) #f)
                 (test index)
                 (else (loop (%fx-add index step))))))))

    (define vector-index
      (vectors-lambda (test elements) size (test-at)
        (search-indices (index 0 size 1) (test-at index))))

    (define vector-skip
      (vectors-lambda (test elements) size (test-at)
        (search-indices (index 0 size 1) (not (test-at index)))))

    (define vector-index-right
      (vectors-lambda (test elements) size (test-at)
        (search-indices (index (%fx-sub size 1) -1 -1) (test-at index))))

    (define vector-skip-right
      (vectors-lambda (test elements) size (test-at)
        (search-indices (index (%fx-sub size 1) -1 -1) (not (test-at index)))))

    (define vector-any
      (vectors-lambda (test elements) size (test-at)
        (let loop ((index 0))
          (and (%fx-less index size)
               (or (test-at index) (loop (%fx-add index 1)))))))

    (define vector-every
      (vectors-lambda (test elements) size (test-at)
        (do ((index 0 (%fx-add index 1))
             (result #t (test-at index)))
            ((or (not result) (eq? index size)) result))))

    (define (vector-binary-search elements key compare)
      (let loop ((start 0) (end (vector-length elements)))
        (and (%fx-less start end)
             (let* ((middle (%fx-shift-right (%fx-add start end) 1))
                    (order (compare (vector-ref elements middle) key)))
               (cond ((negative? order) (loop (%fx-add middle 1) end))
                     ((positive? order) (loop start middle))
                     (else middle))))))

    ;; The result is made after the last call of KEEP?, which may return twice.
    (define (vector-partition keep? elements)
      (let* ((verdicts (vector-map keep? elements))
             (count (vector-count values verdicts))
             (result (make-vector (vector-length elements))))
        (let loop ((index 0) (kept-at 0) (other-at count))
          (cond ((eq? index (vector-length elements)) (values result count))
                ((vector-ref verdicts index)
                 (vector-set! result kept-at (vector-ref elements index))
                 (loop (%fx-add index 1) (%fx-add kept-at 1) other-at))
                (else
                 (vector-set! result other-at (vector-ref elements index))
                 (loop (%fx-add index 1) kept-at (%fx-add other-at 1)))))))))
