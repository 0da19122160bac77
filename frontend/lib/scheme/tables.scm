;;; Hash tables with fixnum keys, and stacks, for the library's own use.
;;;
;;; Keyed by %address, a table says something about objects without keeping them alive.

;; SLOTS holds keys at even indices, each followed by its value.  A free key is #f.
(define-record-type table
  (table-of slots count)
  table?
  (slots table-slots set-table-slots!)
  (count table-count set-table-count!))

(define (make-table) (table-of (%make-vector 128 #f) 0))

;; The value of KEY, or #f.
(define (table-ref table key)
  (let ((slots (table-slots table)))
    (vector-ref slots (%fx-add (slot-index slots key) 1))))

(define (table-set! table key value)
  (let* ((slots (table-slots table))
         (index (slot-index slots key)))
    (vector-set! slots (%fx-add index 1) value)
    (unless (vector-ref slots index)
      (vector-set! slots index key)
      (set-table-count! table (%fx-add (table-count table) 1))
      (when (%fx-less (vector-length slots) (%fx-mul (table-count table) 4))
        (grow-table! table slots)))))

(define (grow-table! table slots)
  (set-table-slots! table (%make-vector (%fx-mul (vector-length slots) 2) #f))
  (set-table-count! table 0)
  (do ((index 0 (%fx-add index 2)))
      ((eq? index (vector-length slots)))
    (when (vector-ref slots index)
      (table-set! table (vector-ref slots index) (vector-ref slots (%fx-add index 1))))))

;; The index of KEY, or of the free slot where it belongs.
(define (slot-index slots key)
  (let ((mask (%fx-sub (vector-length slots) 2))
        (hash (%fx-shift-right (%fx-mul key #x278dde6e5fd29f05) 30)))
    (let probe ((index (%fx-and hash mask)))
      (let ((found (vector-ref slots index)))
        (if (or (not found) (eq? found key))
            index
            (probe (%fx-and (%fx-add index 2) mask)))))))

;;; Stacks, whose items can also be reached by their index from the bottom

(define-record-type stack
  (stack-of items size)
  stack?
  (items stack-items set-stack-items!)
  (size stack-size set-stack-size!))

(define (make-stack) (stack-of (%make-vector 16 #f) 0))

(define (stack-ref stack index) (vector-ref (stack-items stack) index))

(define (push! stack item)
  (let ((size (stack-size stack)))
    (when (eq? size (vector-length (stack-items stack)))
      (set-stack-items! stack (vector-append (stack-items stack) (%make-vector size #f))))
    (vector-set! (stack-items stack) size item)
    (set-stack-size! stack (%fx-add size 1))))
