;;; The representation of hash tables, for SRFIs 69 and 125.
;;;
;;; ENTRIES holds keys, each followed by its value, in the order of insertion.  So no order that a
;;; program sees depends on a hash.  An entry is known by the position of its key.  Deleting one
;;; leaves it vacant until the table is rebuilt.
;;;
;;; SLOTS finds entries by linear probing.  A slot is #f, or a fixnum with a 31-bit hash above a
;;; 31-bit entry.  The two vectors have one length, so at least half of the slots are free.

(define-library (shared hash-storage)
  (export make-keying keying-equivalence keying-hash-function hash-table-mutable? freeze!
          empty-hash-table hash-table? hash-table-keying hash-table-size hash-table-clear!
          with-value store! remove-key! remove-oldest! fold-entries copy-hash-table local-hash)
  (import (shared hashing))
  (begin
    ;; How a table treats keys.  HASHER gives 31 well-mixed bits.  CHECK-KEY may be #f.
    (define-record-type keying
      (make-keying equivalence hash-function hasher check-key)
      keying?
      (equivalence keying-equivalence)
      (hash-function keying-hash-function)
      (hasher keying-hasher)
      (check-key keying-check-key))

    ;; All entries before START and from END on are vacant.
    (define-record-type hash-table
      (hash-table-of keying slots entries start end size mutable?)
      hash-table?
      (keying hash-table-keying)
      (slots slots-of set-slots!)
      (entries entries-of set-entries!)
      (start start-of set-start!)
      (end end-of set-end!)
      (size hash-table-size set-size!)
      (mutable? hash-table-mutable? set-mutable!))

    ;; A change is not refused afterwards, since many programs change a copy that is called immutable.
    (define (freeze! table)
      (set-mutable! table #f)
      table)

    (define vacant (string #\v))
    (define least-length 8)

    (define (empty-hash-table keying)
      (hash-table-of keying (make-vector least-length #f) (make-vector least-length #f) 0 0 0 #t))

    (define (hash-table-clear! table)
      (set-slots! table (make-vector least-length #f))
      (set-entries! table (make-vector least-length #f))
      (set-start! table 0)
      (set-end! table 0)
      (set-size! table 0))

    (define (copy-hash-table table)
      (hash-table-of (hash-table-keying table)
                     (vector-copy (slots-of table))
                     (vector-copy (entries-of table))
                     (start-of table)
                     (end-of table)
                     (hash-table-size table)
                     #t))

    (define (value-at entries entry) (vector-ref entries (%fx-add entry 1)))
    (define (vacant-at? entries entry) (eq? (vector-ref entries entry) vacant))
    (define (next-entry entry) (%fx-add entry 2))

    ;;; Probing

    (define (make-slot hash entry) (%fx-or (%fx-shift-left hash 31) entry))
    (define (slot-hash slot) (%fx-shift-right slot 31))
    (define (slot-entry slot) (%fx-and slot #x7fffffff))

    ;; The high bits choose, so that rebuilding goes through both old and new slots in order.
    (define (home slots hash)
      (advance slots (%fx-shift-right (%fx-mul hash (vector-length slots)) 31) (%fx-and hash 7)))

    (define (advance slots index count)
      (%fx-and (%fx-add index count) (%fx-sub (vector-length slots) 1)))

    ;; A hash whose low three bits are those of RAW.  They are an offset from the home of the rest,
    ;; so that consecutive integers share a cache line.
    (define (local-hash raw)
      (%fx-or (%fx-and (scramble (%fx-shift-right raw 3)) -8) (%fx-and raw 7)))

    (define (hash-of table key) ((keying-hasher (hash-table-keying table)) key))

    ;; The entry of KEY, or #f.
    (define (find-entry table key hash)
      (let ((slots (slots-of table)) (entries (entries-of table)))
        (let probe ((index (home slots hash)))
          (let ((slot (vector-ref slots index)))
            (cond ((not slot) #f)
                  ((and (eq? (slot-hash slot) hash)
                        (let ((other (vector-ref entries (slot-entry slot))))
                          (or (eq? other key)
                              (and (not (eq? other vacant))
                                   ((keying-equivalence (hash-table-keying table)) key other)))))
                   (slot-entry slot))
                  (else (probe (advance slots index 1))))))))

    ;; Evaluates PRESENT with VALUE bound to the value of KEY, or else ABSENT.
    (define-syntax with-value
      (syntax-rules ()
        ((_ (value table key) present absent)
         (let ((entry (find-entry table key (hash-of table key))))
           (if entry
               (let ((value (value-at (entries-of table) entry))) present)
               absent)))))

    ;; Takes over the slot of a deleted key with this hash, or else a key that comes and goes would
    ;; leave an ever longer run of slots.
    (define (link! slots entries hash entry)
      (let probe ((index (home slots hash)))
        (let ((slot (vector-ref slots index)))
          (if (or (not slot)
                  (and (eq? (slot-hash slot) hash) (vacant-at? entries (slot-entry slot))))
              (vector-set! slots index (make-slot hash entry))
              (probe (advance slots index 1))))))

    ;;; Adding and removing

    (define (store! table key value)
      (let* ((hash (hash-of table key))
             (entry (find-entry table key hash)))
        (if entry
            (vector-set! (entries-of table) (%fx-add entry 1) value)
            (add-entry! table key value hash))))

    (define (add-entry! table key value hash)
      (let ((check-key (keying-check-key (hash-table-keying table))))
        (when check-key (check-key key)))
      (when (eq? (end-of table) (vector-length (entries-of table)))
        (rebuild! table))
      (let ((entries (entries-of table)) (entry (end-of table)))
        (vector-set! entries entry key)
        (vector-set! entries (%fx-add entry 1) value)
        (link! (slots-of table) entries hash entry)
        (set-end! table (next-entry entry))
        (set-size! table (%fx-add (hash-table-size table) 1))))

    ;; Gives the number of entries removed.
    (define (remove-key! table key)
      (let ((entry (find-entry table key (hash-of table key))))
        (cond (entry (remove-entry! table entry) 1)
              (else 0))))

    (define (remove-oldest! table)
      (when (eq? (hash-table-size table) 0)
        (%fail "expected a hash table that is not empty, got" table))
      (let* ((entry (start-of table))
             (key (vector-ref (entries-of table) entry))
             (value (value-at (entries-of table) entry)))
        (remove-entry! table entry)
        (values key value)))

    (define (remove-entry! table entry)
      (let ((entries (entries-of table))
            (size (%fx-sub (hash-table-size table) 1)))
        (vector-set! entries entry vacant)
        (vector-set! entries (%fx-add entry 1) #f)
        (set-size! table size)
        (let skip ((start (start-of table)))
          (if (and (%fx-less start (end-of table)) (vacant-at? entries start))
              (skip (next-entry start))
              (set-start! table start)))
        (when (%fx-less (%fx-mul (%fx-add size 2) 32) (vector-length entries))
          (rebuild! table))))

    ;; Drops the vacant entries, and leaves room for at least half as many again as remain.
    (define (rebuild! table)
      (let* ((size (hash-table-size table))
             (length (let double ((length least-length))
                       (if (%fx-less length (%fx-mul size 3)) (double (%fx-mul length 2)) length)))
             (old-slots (slots-of table))
             (old-entries (entries-of table))
             (slots (make-vector length #f))
             (entries (make-vector length #f))
             (moves? (%fx-less (%fx-mul size 2) (end-of table))))
        ;; Each old value gives way to the entry's new position.  That of a vacant entry is #f.
        (let copy ((from (start-of table)) (to 0))
          (cond ((eq? from (end-of table)) (set-end! table to))
                ((vacant-at? old-entries from) (copy (next-entry from) to))
                (else
                 (vector-set! entries to (vector-ref old-entries from))
                 (vector-set! entries (%fx-add to 1) (value-at old-entries from))
                 (vector-set! old-entries (%fx-add from 1) to)
                 (copy (next-entry from) (next-entry to)))))
        (do-range (index 0 (vector-length old-slots))
          (let ((slot (vector-ref old-slots index)))
            (when slot
              (let ((entry (if moves? (value-at old-entries (slot-entry slot)) (slot-entry slot))))
                (when entry (link! slots entries (slot-hash slot) entry))))))
        (set-slots! table slots)
        (set-entries! table entries)
        (set-start! table 0)))

    ;;; Walking

    ;; Evaluates STEP for each KEY and VALUE, oldest first, with RESULT bound to SEED.  STEP goes on
    ;; by calling NEXT with a new result.  FINISH is evaluated at the end.  STEP may change the
    ;; table: the walk ends where the entries ended at its start, and once the table has other
    ;; entries, it looks each remaining key up there.
    (define-syntax fold-entries
      (syntax-rules ()
        ((_ next ((key value) table (result seed)) step finish)
         (let ((entries (entries-of table)) (end (end-of table)))
           (let loop ((entry (start-of table)) (result seed))
             (if (%fx-less entry end)
                 (let ((next (lambda (result) (loop (next-entry entry) result)))
                       (current (current-entry table entries entry)))
                   (if current
                       (let ((key (vector-ref entries entry))
                             (value (value-at (entries-of table) current)))
                         step)
                       (next result)))
                 finish))))))

    (define (current-entry table entries entry)
      (let ((key (vector-ref entries entry)))
        (cond ((eq? key vacant) #f)
              ((eq? entries (entries-of table)) entry)
              (else (find-entry table key (hash-of table key))))))))
