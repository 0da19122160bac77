;;; SRFI 95: sorting and merging.  A sequence is a list, a vector or a string.

(define-library (srfi 95)
  (export sorted? merge merge! sort sort!)
  (import (shared ordered-lists))
  (begin
    (define sorted?
      (case-lambda
        ((sequence less?) (sorted? sequence less? values))
        ((sequence less? key) (keys-sorted? less? key (sequence->list sequence)))))

    (define merge
      (case-lambda
        ((left right less?) (append (list-merge less? left right) '()))
        ((left right less? key)
         (map cdr (list-merge (by-key less?) (with-keys key left) (with-keys key right))))))

    (define merge!
      (case-lambda
        ((left right less?) (merge-pairs! less? values left right))
        ((left right less? key) (merge-pairs! less? key left right))))

    (define sort!
      (case-lambda
        ((sequence less?)
         (if (vector? sequence)
             (sorted-in-place less? sequence)
             (overwritten sequence (sort-sequence less? sequence))))
        ((sequence less? key) (overwritten sequence (sort sequence less? key)))))

    ;; SEQUENCE, once it holds the elements of SOURCE, which has the same type and length.
    (define (overwritten sequence source)
      (cond ((vector? sequence) (vector-copy! sequence 0 source))
            ((string? sequence) (string-copy! sequence 0 source))
            (else
             (do ((pairs sequence (cdr pairs)) (items source (cdr items)))
                 ((null? items))
               (set-car! pairs (car items)))))
      sequence)))
