;;; SRFI 132: sort libraries.  The sort itself is in scheme/sorting.scm, and is always stable.

(define-library (srfi 132)
  (export list-sorted? vector-sorted?
          list-sort (rename list-sort list-stable-sort)
          (rename list-sort list-sort!) (rename list-sort list-stable-sort!)
          vector-sort (rename vector-sort vector-stable-sort)
          vector-sort! (rename vector-sort! vector-stable-sort!)
          list-merge list-merge! vector-merge vector-merge!
          list-delete-neighbor-dups list-delete-neighbor-dups!
          vector-delete-neighbor-dups vector-delete-neighbor-dups!
          vector-find-median vector-find-median! vector-select! vector-separate!)
  (import (shared ordered-lists))
  (begin
    (define (list-sorted? less? items) (keys-sorted? less? values items))

    (define vector-sorted?
      (range-lambda (less? elements) (start end (vector-length elements))
        (let loop ((index (%fx-add start 1)))
          (or (%fx-less-equal end index)
              (and (not (less? (vector-ref elements index) (vector-ref elements (%fx-sub index 1))))
                   (loop (%fx-add index 1)))))))

    ;;; Merging

    (define (list-merge! less? left right) (merge-pairs! less? values left right))

    (define vector-merge
      (case-lambda
        ((less? left right) (vector-merge less? left right 0))
        ((less? left right left-start)
         (vector-merge less? left right left-start (vector-length left)))
        ((less? left right left-start left-end)
         (vector-merge less? left right left-start left-end 0))
        ((less? left right left-start left-end right-start)
         (vector-merge less? left right left-start left-end right-start (vector-length right)))
        ((less? left right left-start left-end right-start right-end)
         (if (may-return-again?)
             (list->vector (list-merge less?
                                       (vector->list left left-start left-end)
                                       (vector->list right right-start right-end)))
             (let ((to (make-vector (%fx-add (range-size left left-start left-end)
                                             (range-size right right-start right-end)))))
               (merge-ranges! less? to 0 left left-start left-end right right-start right-end)
               to)))))

    (define vector-merge!
      (case-lambda
        ((less? to left right) (vector-merge! less? to left right 0))
        ((less? to left right at) (vector-merge! less? to left right at 0))
        ((less? to left right at left-start)
         (vector-merge! less? to left right at left-start (vector-length left)))
        ((less? to left right at left-start left-end)
         (vector-merge! less? to left right at left-start left-end 0))
        ((less? to left right at left-start left-end right-start)
         (vector-merge! less? to left right at left-start left-end
                        right-start (vector-length right)))
        ((less? to left right at left-start left-end right-start right-end)
         (let ((size (%fx-add (range-size left left-start left-end)
                              (range-size right right-start right-end))))
           (check-room at size (vector-length to))
           (merge-ranges! less? to at left left-start left-end right right-start right-end)))))

    (define (range-size elements start end)
      (check-range start end (vector-length elements))
      (%fx-sub end start))

    ;;; Deleting duplicate neighbours

    (define (list-delete-neighbor-dups same? items)
      (if (null? items)
          '()
          (let ((item (car items)))
            (cons item (list-delete-neighbor-dups same? (drop-same same? item (cdr items)))))))

    (define (list-delete-neighbor-dups! same? items)
      (do ((pair items (cdr pair)))
          ((null? pair) items)
        (set-cdr! pair (drop-same same? (car pair) (cdr pair)))))

    (define (drop-same same? kept items)
      (or (search (item items) (not (same? kept item))) '()))

    (define vector-delete-neighbor-dups
      (range-lambda (same? elements) (start end (vector-length elements))
        (if (may-return-again?)
            (list->vector (list-delete-neighbor-dups same? (vector->list elements start end)))
            (let ((copy (vector-copy elements start end)))
              (vector-copy copy 0 (vector-delete-neighbor-dups! same? copy))))))

    (define vector-delete-neighbor-dups!
      (range-lambda (same? elements) (start end (vector-length elements))
        (let loop ((index start) (at start))
          (cond ((eq? index end) at)
                ((and (%fx-less start at)
                      (same? (vector-ref elements (%fx-sub at 1)) (vector-ref elements index)))
                 (loop (%fx-add index 1) at))
                (else
                 (vector-set! elements at (vector-ref elements index))
                 (loop (%fx-add index 1) (%fx-add at 1)))))))

    ;;; Medians

    (define vector-find-median
      (case-lambda
        ((less? elements default) (vector-find-median less? elements default average))
        ((less? elements default mean)
         (let ((copy (vector-copy elements)))
           (median (lambda (rank) (vector-select! less? copy rank))
                   (vector-length copy) default mean)))))

    (define vector-find-median!
      (case-lambda
        ((less? elements default) (vector-find-median! less? elements default average))
        ((less? elements default mean)
         (vector-sort! less? elements)
         (median (lambda (rank) (vector-ref elements rank))
                 (vector-length elements) default mean))))

    (define (median element-of-rank size default mean)
      (let ((middle (quotient size 2)))
        (cond ((zero? size) default)
              ((odd? size) (element-of-rank middle))
              (else (mean (element-of-rank (- middle 1)) (element-of-rank middle))))))

    (define (average a b) (/ (+ a b) 2))

    ;;; Selection

    (define vector-select!
      (range-lambda (less? elements rank) (start end (vector-length elements))
        (unless (%fx-less (check-count rank) (%fx-sub end start))
          (%fail "rank out of range:" rank))
        (quickselect! less? elements (%fx-add start rank) start end)
        (vector-ref elements (%fx-add start rank))))

    (define vector-separate!
      (range-lambda (less? elements count) (start end (vector-length elements))
        (unless (eq? count (%fx-sub end start))
          (vector-select! less? elements count start end))
        (%unspecified)))

    ;; Puts at TARGET the element that sorting would, with none greater before it and none less
    ;; after it.  Pivots are pseudo-random, so that no natural order of the input is slow.
    (define (quickselect! less? elements target start end)
      (let loop ((start start) (end end) (seed 1))
        (let ((seed (%fx-modulo (%fx-mul seed 48271) 2147483647)))
          (vector-swap! elements start (%fx-add start (%fx-modulo seed (%fx-sub end start))))
          (let-values (((low high) (partition-around-first! less? elements start end)))
            (cond ((%fx-less target low) (loop start low seed))
                  ((%fx-less-equal high target) (loop high end seed)))))))

    ;; Gives the bounds of the elements that equal the first, once the lesser ones are before them
    ;; and the greater ones after.
    (define (partition-around-first! less? elements start end)
      (let ((pivot (vector-ref elements start)))
        (let loop ((low start) (index (%fx-add start 1)) (high end))
          (cond ((eq? index high) (values low high))
                ((less? (vector-ref elements index) pivot)
                 (vector-swap! elements low index)
                 (loop (%fx-add low 1) (%fx-add index 1) high))
                ((less? pivot (vector-ref elements index))
                 (vector-swap! elements index (%fx-sub high 1))
                 (loop low index (%fx-sub high 1)))
                (else (loop low (%fx-add index 1) high))))))))
