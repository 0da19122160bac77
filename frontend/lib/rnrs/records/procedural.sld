;;; R6RS's record types that are made at run time.

(define-library (rnrs records procedural)
  (export make-record-type-descriptor record-type-descriptor? make-record-constructor-descriptor
          record-constructor record-predicate record-accessor record-mutator)
  (import (shared record-types))
  (begin
    (define (make-record-type-descriptor name parent uid sealed? opaque? specs)
      (%check name symbol)
      (%check uid symbol false)
      (let ((type (new-type name parent uid sealed? opaque? specs)))
        (cond ((and uid (type-with-uid uid)) => (lambda (old) (check-same-type old type)))
              (else (when uid (register-type! type #f))
                    (if parent (note-subtype! type) (name-records!))
                    type))))

    (define (new-type name parent uid sealed? opaque? specs)
      (define shared (and parent (type-layout parent)))
      (define outer (if shared (layout-outer shared) (and parent (type-extension-of parent))))
      (define earlier-types (if shared (layout-types shared) (vector)))
      (define depth (vector-length earlier-types))
      (define offset (if shared (layout-size shared) 0))
      (define (level-of object)
        (let ((level (if outer (outer object) object)))
          (and (level? level)
               (let ((types (layout-types (level-layout level))))
                 (and (%fx-less depth (vector-length types)) (eq? (vector-ref types depth) type)))
               level)))
      ;; A level that goes on with a subtype's fields is its own extension.
      (define (extension-of object)
        (let ((level (level-of object)))
          (and level (if (eq? (level-layout level) (type-layout type)) (level-extension level) level))))
      (define (contents-of record)
        (level-contents (or (level-of record) (reject-record name record))))
      (define (field-for spec index)
        (unless (and (list? spec) (eq? (length spec) 2)
                     (memq (car spec) '(mutable immutable)) (symbol? (cadr spec)))
          (%fail "expected (mutable NAME) or (immutable NAME), got" spec))
        (make-field (cadr spec)
                    (lambda (record) (vector-ref (contents-of record) index))
                    (and (eq? (car spec) 'mutable)
                         (lambda (record value) (vector-set! (contents-of record) index value)))))
      (define type
        (make-type name parent uid sealed? opaque?
                   (list->vector (collect-range (index 0 (vector-length specs))
                                   (field-for (vector-ref specs index) (+ offset index))))
                   extension-of
                   #f))
      (set-type-layout! type (make-layout outer
                                          (vector-append earlier-types (vector type))
                                          (+ offset (vector-length specs))))
      type)

    (define (record-predicate type)
      (let ((extension-of (type-extension-of type)))
        (lambda (object) (and (extension-of object) #t))))

    (define (record-accessor type index) (field-accessor (field-at type index)))

    (define (record-mutator type index)
      (let ((field (field-at type index)))
        (or (field-mutator field) (%fail "expected a mutable field, got" (field-name field)))))))
