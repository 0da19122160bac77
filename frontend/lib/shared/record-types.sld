;;; The representation of R6RS's records, and their descriptors.
;;;
;;; A record is a chain of levels, one for each of its types, with the base type's first.  A level is an
;;; R7RS record with the fields of its type and, unless it is the last, an extension: the next level.
;;; So a record whose type has no parent is a plain record, and a subtype needs no change to the code of
;;; its parent.  Types that are made at run time are the exception: a run of them shares one level.

(define-library (shared record-types)
  (export make-type record-type-descriptor? record-type-name record-type-parent record-type-uid
          record-type-sealed? record-type-opaque? type-fields type-extension-of field-at
          make-field field-name field-accessor field-mutator inherited-extension-of
          type-with-uid register-type! check-same-type type-of-shape
          make-descriptor descriptor-maker make-record-constructor-descriptor record-constructor
          last-extension type-layout set-type-layout! make-layout layout-outer layout-types layout-size
          level? level-layout level-contents level-extension
          note-type! note-subtype! note-all-types! name-records! type-of-record reject-record)
  (begin
    ;; EXTENSION-OF gives what follows this type's level in an object: #t if nothing, and #f if there is no
    ;; such level.  MAKE-LEVEL takes the type of the whole record, an extension or #t, and the fields.
    ;; A type that is made at run time has a LAYOUT in its place.
    (define-record-type record-type
      (type-of name parent uid sealed? opaque? fields extension-of make-level layout)
      record-type-descriptor?
      (name record-type-name)
      (parent record-type-parent)
      (uid record-type-uid)
      (sealed? record-type-sealed?)
      (opaque? record-type-opaque?)
      (fields type-fields)
      (extension-of type-extension-of)
      (make-level type-make-level)
      (layout type-layout set-type-layout!))

    ;; Both procedures take whole records.  MUTATOR is #f if the field is immutable.
    (define-record-type field
      (make-field name accessor mutator)
      #f
      (name field-name)
      (accessor field-accessor)
      (mutator field-mutator))

    (define (make-type name parent uid sealed? opaque? fields extension-of make-level)
      (when (and parent (record-type-sealed? parent))
        (%fail "cannot extend the sealed record type" (record-type-name parent)))
      (type-of name parent uid (and sealed? #t) (if opaque? #t (and parent (record-type-opaque? parent)))
               fields extension-of make-level #f))

    (define (field-count type) (vector-length (type-fields type)))
    (define (field-at type index) (vector-ref (type-fields type) index))

    ;; A procedure that gives what stands where the level of a child of PARENT would.
    (define (inherited-extension-of parent)
      (if parent (type-extension-of parent) (lambda (object) object)))

    (define (reject-record type-name object)
      (%fail (string-append "expected a record of type " (symbol->string type-name) ", got") object))

    ;;; Types that are made at run time

    ;; TYPES is a vector of the run that ends in such a type, and SIZE counts their fields.  OUTER gives
    ;; their level in an object, or is #f if that is the first.
    (define-record-type layout
      (make-layout outer types size)
      #f
      (outer layout-outer)
      (types layout-types)
      (size layout-size))

    ;; LAYOUT is that of the last type of the run.
    (define-record-type record
      (make-level whole-type layout contents extension)
      level?
      (whole-type level-whole-type)
      (layout level-layout)
      (contents level-contents)
      (extension level-extension))

    ;; The last type of a run makes the level, and those before it get that as their EXTENSION.
    (define (fill-shared-level type whole extension contents)
      (let* ((size (layout-size (type-layout type)))
             (level (if (level? extension)
                        extension
                        (make-level whole (type-layout type) (make-vector size) extension))))
        (let fill ((index (%fx-sub size (field-count type))) (contents contents))
          (cond ((null? contents) level)
                (else (vector-set! (level-contents level) index (car contents))
                      (fill (%fx-add index 1) (cdr contents)))))))

    ;;; Finding the type of a record, which does not refer to it

    ;; The types to try, the latest first.  Unless the program inspects records, they are only those that
    ;; write cannot name by the first level.
    (define noted-types '())
    (define noting-all? #f)

    (define (note-all-types!) (set! noting-all? #t))

    (define (note-type! type)
      (when noting-all? (set! noted-types (cons type noted-types)))
      type)

    (define (note-subtype! type)
      (set! noted-types (cons type noted-types))
      (name-records!)
      type)

    (define (name-records!)
      (set! record-namer (lambda (object) (cond ((type-of-record object) => record-type-name) (else #f)))))

    (define (type-of-record object)
      (define (type-by type) (and (eq? ((type-extension-of type) object) #t) type))
      (cond ((level? object) (level-whole-type object))
            (else (and (%is object record) (any type-by noted-types)))))

    ;;; Nongenerative types

    ;; Entries (UID TYPE . SHAPE), where SHAPE is #f unless a form has defined the type.
    (define nongenerative-types '())

    (define (type-with-uid uid)
      (let ((entry (assq uid nongenerative-types)))
        (and entry (cadr entry))))

    (define (register-type! type shape)
      (set! nongenerative-types (cons (cons* (record-type-uid type) type shape) nongenerative-types))
      type)

    ;; Gives OLD, which has the uid of NEW.
    (define (check-same-type old new)
      (define (layout type)
        (vector-map (lambda (field) (cons (field-name field) (not (field-mutator field))))
                    (type-fields type)))
      (if (and (eq? (record-type-parent old) (record-type-parent new))
               (eq? (record-type-sealed? old) (record-type-sealed? new))
               (eq? (record-type-opaque? old) (record-type-opaque? new))
               (equal? (layout old) (layout new)))
          old
          (%fail "a different record type has the uid" (record-type-uid new))))

    ;; A form can share a type only with those whose levels have the same SHAPE.
    (define (type-of-shape type shape note!)
      (let ((entry (assq (record-type-uid type) nongenerative-types)))
        (cond ((not entry) (register-type! (note! type) shape))
              ((eq? (cddr entry) shape) (check-same-type (cadr entry) type))
              (else (%fail "a procedure or evaluated code has also defined the record type with the uid"
                           (car entry))))))

    ;;; Constructors

    ;; MAKER takes the type of the whole record and a thunk that gives an extension, and gives a
    ;; constructor.  A protocol may make several records, and the thunk gives each its own levels.
    ;; BUILDER takes the same two and a list of the constructor's arguments, and gives a record.
    (define-record-type record-constructor-descriptor
      (descriptor-of type maker builder)
      #f
      (type descriptor-type)
      (maker descriptor-maker)
      (builder descriptor-builder))

    (define (make-descriptor type maker)
      (descriptor-of type maker (lambda (whole extend arguments) (apply (maker whole extend) arguments))))

    (define (record-constructor descriptor)
      (let ((type (descriptor-type descriptor)))
        ((descriptor-maker descriptor) type last-extension)))

    (define (last-extension) #t)

    (define (make-record-constructor-descriptor type parent-descriptor protocol)
      (let ((parent (record-type-parent type)))
        (when protocol (%check protocol procedure))
        (when (and parent-descriptor (not (eq? (descriptor-type parent-descriptor) parent)))
          (%fail "expected a constructor descriptor of the parent of" (record-type-name type)))
        (let ((build-parent
               (and parent
                    (descriptor-builder
                     (or parent-descriptor (make-record-constructor-descriptor parent #f #f))))))
          (if protocol
              (make-descriptor type (protocol-maker type build-parent protocol))
              (let ((build (default-builder type build-parent)))
                (descriptor-of type
                               (lambda (whole extend) (lambda arguments (build whole extend arguments)))
                               build))))))

    (define (protocol-maker type build-parent protocol)
      (lambda (whole extend)
        (protocol (if build-parent
                      (lambda arguments
                        (lambda contents
                          (build-parent whole (lambda () (fill-level type whole extend contents)) arguments)))
                      (lambda contents (fill-level type whole extend contents))))))

    (define (default-builder type build-parent)
      (define (build whole extend inherited contents)
        (build-parent whole (lambda () (fill-level type whole extend contents)) inherited))
      (lambda (whole extend arguments)
        (cond ((not build-parent) (fill-level type whole extend arguments))
              ((eq? (field-count type) 0) (build whole extend arguments '()))
              (else (let ((count (max 0 (- (length arguments) (field-count type)))))
                      (build whole extend (take arguments count) (drop arguments count)))))))

    (define (fill-level type whole extend contents)
      (unless (eq? (length contents) (field-count type))
        (%fail "wrong number of fields for a record of type" (record-type-name type)))
      (if (type-layout type)
          (fill-shared-level type whole (extend) contents)
          (apply (type-make-level type) whole (extend) contents)))))
