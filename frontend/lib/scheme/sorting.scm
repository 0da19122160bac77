;;; The library's one sort: a stable merge sort, which takes linear time on ordered input.
;;;
;;; It works in place on a vector, with scratch space for half of the elements.  A list is sorted by
;;; way of a vector, which is smaller and faster than merging pairs.  But where a comparison may
;;; return twice, nothing may be overwritten, so there a new sequence is made by merging lists.

;; Implementations differ on the order of the arguments, so both orders are accepted.
(define sort
  (case-lambda
    ((sequence less?)
     (if (procedure? sequence)
         (sort-sequence sequence less?)
         (sort-sequence less? sequence)))
    ((sequence less? key)
     (let ((sorted (list-sort (by-key less?) (with-keys key (sequence->list sequence)))))
       (list->sequence-like sequence (map-one cdr sorted))))))

(define (sort-sequence less? sequence)
  (cond ((vector? sequence) (vector-sort less? sequence))
        ((string? sequence) (vector->string (vector-sort less? (string->vector sequence))))
        (else (list-sort less? sequence))))

(define (list-sort less? items)
  (if (may-return-again?)
      (merge-runs less? (map-one (lambda (item) (cons item '())) items))
      (vector->list (sorted-in-place less? (list->vector items)))))

(define vector-sort
  (range-lambda (less? elements) (start end (vector-length elements))
    (if (may-return-again?)
        (list->vector (list-sort less? (vector->list elements start end)))
        (sorted-in-place less? (vector-copy elements start end)))))

(define (sorted-in-place less? elements)
  (vector-sort! less? elements)
  elements)

;;; Keys, which are computed once for each item

(define (with-keys key items) (map-one (lambda (item) (cons (key item) item)) items))
(define (by-key less?) (lambda (left right) (less? (car left) (car right))))

(define (sequence->list sequence)
  (cond ((vector? sequence) (vector->list sequence))
        ((string? sequence) (string->list sequence))
        (else sequence)))

(define (list->sequence-like model items)
  (cond ((vector? model) (list->vector items))
        ((string? model) (list->string items))
        (else items)))

;;; Merging lists

(define (list-merge less? left right)
  (cond ((null? left) right)
        ((null? right) left)
        ((less? (car right) (car left)) (cons (car right) (list-merge less? left (cdr right))))
        (else (cons (car left) (list-merge less? (cdr left) right)))))

(define (merge-runs less? runs)
  (define (merge-neighbours runs)
    (if (and (pair? runs) (pair? (cdr runs)))
        (let ((rest (cddr runs)))
          (cons (list-merge less? (car runs) (cadr runs)) (merge-neighbours rest)))
        runs))
  (cond ((null? runs) '())
        ((null? (cdr runs)) (car runs))
        (else (merge-runs less? (merge-neighbours runs)))))

;;; Sorting in place

(define vector-sort!
  (range-lambda (less? elements) (start end (vector-length elements))
    (if (descending? less? elements start end)
        (vector-reverse! elements start end)
        (merge-sort! less? elements start end (make-vector (half-of-range start end))))))

(define (half-of-range start end) (%fx-shift-right (%fx-sub end start) 1))

;; Whether each element is less than the one before, so that reversing them is stable.
(define (descending? less? elements start end)
  (let ((next (%fx-add start 1)))
    (or (%fx-less-equal end next)
        (and (less? (vector-ref elements next) (vector-ref elements start))
             (descending? less? elements next end)))))

(define (merge-sort! less? elements start end scratch)
  (define max-insertion-size 6)
  (if (%fx-less-equal (%fx-sub end start) max-insertion-size)
      (insertion-sort! less? elements start end)
      (let* ((half (half-of-range start end))
             (middle (%fx-add start half)))
        (merge-sort! less? elements start middle scratch)
        (merge-sort! less? elements middle end scratch)
        (when (less? (vector-ref elements middle) (vector-ref elements (%fx-sub middle 1)))
          (copy-upwards! scratch 0 elements start middle)
          (merge-ranges! less? elements start scratch 0 half elements middle end)))))

(define (insertion-sort! less? elements start end)
  (do-range (index (%fx-add start 1) end)
    (let ((element (vector-ref elements index)))
      (let sink ((hole index))
        (let ((before (%fx-sub hole 1)))
          (cond ((and (%fx-less start hole) (less? element (vector-ref elements before)))
                 (vector-set! elements hole (vector-ref elements before))
                 (sink before))
                (else (vector-set! elements hole element))))))))

;; Merges a range of LEFT and a range of RIGHT into TO, from index AT.  The second range may be the
;; last part of the target.
(define (merge-ranges! less? to at left left-start left-end right right-start right-end)
  (let loop ((at at) (left-index left-start) (right-index right-start))
    (cond ((eq? left-index left-end) (copy-upwards! to at right right-index right-end))
          ((eq? right-index right-end) (copy-upwards! to at left left-index left-end))
          (else
           (let ((left-element (vector-ref left left-index))
                 (right-element (vector-ref right right-index)))
             (cond ((less? right-element left-element)
                    (vector-set! to at right-element)
                    (loop (%fx-add at 1) left-index (%fx-add right-index 1)))
                   (else
                    (vector-set! to at left-element)
                    (loop (%fx-add at 1) (%fx-add left-index 1) right-index))))))))

;; As vector-copy!, without its checks and its care for overlap, which cost on short ranges.
(define (copy-upwards! to at from start end)
  (do-range (index start end)
    (vector-set! to (%fx-add at (%fx-sub index start)) (vector-ref from index))))
