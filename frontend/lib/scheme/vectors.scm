;;; Vectors.

(define (vector? object) (%is object vector))
(define (vector-length elements) (%vector-length elements))
(define (vector-ref elements index) (%vector-ref elements index))
(define (vector-set! elements index object) (%vector-set elements index object))

(define make-vector
  (case-lambda
    ((size) (%make-vector size 0))
    ((size fill) (%make-vector size fill))))

(define (vector . items) (list->vector items))

(define (list->vector items)
  (filled-from-list (make-vector (length items)) vector-set! items))

(define vector->list
  (range-lambda (elements) (start end (vector-length elements))
    (collect-range (index start end) (vector-ref elements index))))

;; The vector of ELEMENT for each INDEX from START up to, but not including, END.
(define-syntax tabulate-range
  (syntax-rules ()
    ((_ (index start end) element)
     (let ((result (make-vector (%fx-sub end start))))
       (do-range (index start end)
         (vector-set! result (%fx-sub index start) element))
       result))))

(define vector-copy
  (range-lambda (elements) (start end (vector-length elements))
    (tabulate-range (index start end) (vector-ref elements index))))

(define string->vector
  (range-lambda (text) (start end (string-length text))
    (tabulate-range (index start end) (string-ref text index))))

(define vector->string
  (range-lambda (chars) (start end (vector-length chars))
    (let ((text (make-string (%fx-sub end start))))
      (do-range (index start end)
        (string-set! text (%fx-sub index start) (vector-ref chars index)))
      text)))

(define vector-copy!
  (range-lambda (to at from) (start end (vector-length from))
    (let ((count (%fx-sub end start))
          ;; Within one vector, each element must be read before it is overwritten.
          (backwards? (%fx-less start at)))
      (check-room at count (vector-length to))
      (do-range (step 0 count)
        (let ((offset (if backwards? (%fx-sub (%fx-sub count 1) step) step)))
          (vector-set! to (%fx-add at offset) (vector-ref from (%fx-add start offset))))))))

(define vector-fill!
  (range-lambda (elements fill) (start end (vector-length elements))
    (do-range (index start end) (vector-set! elements index fill))))

(define (vector-append . parts) (vector-concatenate parts))

(define (vector-concatenate parts)
  (let join ((parts parts) (at 0))
    (if (null? parts)
        (make-vector at)
        (let* ((part (car parts))
               (result (join (cdr parts) (%fx-add at (vector-length part)))))
          (vector-copy! result at part)
          result))))

(define (vector-swap! elements here there)
  (let ((element (vector-ref elements here)))
    (vector-set! elements here (vector-ref elements there))
    (vector-set! elements there element)))

(define vector-reverse!
  (range-lambda (elements) (start end (vector-length elements))
    (let loop ((low start) (high (%fx-sub end 1)))
      (when (%fx-less low high)
        (vector-swap! elements low high)
        (loop (%fx-add low 1) (%fx-sub high 1))))))

;;; Mapping

;; As tabulate-range from zero, where ELEMENT may return twice.  The second result is a new vector.
(define-syntax tabulate-calls
  (syntax-rules ()
    ((_ (index count) element)
     (let ((end count))
       (if (may-return-again?)
           (list->vector (list-tabulate end (lambda (index) element)))
           (tabulate-range (index 0 end) element))))))

(define vector-map
  (case-lambda
    ((procedure elements)
     (tabulate-calls (index (vector-length elements))
       (procedure (vector-ref elements index))))
    ((procedure left right)
     (tabulate-calls (index (min (vector-length left) (vector-length right)))
       (procedure (vector-ref left index) (vector-ref right index))))
    ((procedure elements . others)
     (let ((vectors (cons elements others)))
       (tabulate-calls (index (shortest-length vectors))
         (apply procedure (elements-at index vectors)))))))

(define vector-for-each
  (case-lambda
    ((procedure elements)
     (do-range (index 0 (vector-length elements))
       (procedure (vector-ref elements index))))
    ((procedure elements . others)
     (let ((vectors (cons elements others)))
       (do-range (index 0 (shortest-length vectors))
         (apply procedure (elements-at index vectors)))))))

(define (shortest-length vectors)
  (if (null? (cdr vectors))
      (vector-length (car vectors))
      (min (vector-length (car vectors)) (shortest-length (cdr vectors)))))

(define (elements-at index vectors)
  (if (null? vectors)
      '()
      (cons (vector-ref (car vectors) index) (elements-at index (cdr vectors)))))
