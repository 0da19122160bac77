;;; Shows the fields of records, for an uncaught exception and for the REPL.
;;;
;;; It is apart from write, so that the analyses need not think that write reads any record.

;; (TYPE FIELD VALUE ...) for a record of the program, with the names as strings, or else #f.
(define (fields-of-record object)
  (and (%is object record)
       (or (and evaluated-record-fields (evaluated-record-fields object))
           (compiled-record-fields object))))

(define compiled-record-fields (%record-fields))

;; How many items are shown, and how deeply nested.
(define max-shown-items 500)
(define max-shown-depth 20)

;; As write, but with the fields of each record.  Data that hold records are cut short if they are large.
(define (write-with-fields object port)
  (if (holds-record? object)
      (write-abridged object (fields-of-record object) fields-of-record port)
      (write object port)))

;; Whether a record is among the items that would be shown.
(define (holds-record? object)
  (define items-left max-shown-items)
  (let visit ((object object))
    (set! items-left (%fx-sub items-left 1))
    (and (%fx-less 0 items-left)
         (cond ((pair? object) (or (visit (car object)) (visit (cdr object))))
               ((vector? object) (visit (first-elements object)))
               (else (fields-of-record object))))))

(define (first-elements vector)
  (collect-range (index 0 (min (vector-length vector) max-shown-items)) (vector-ref vector index)))

;; FIELDS are those of OBJECT, or #f.  INNER-FIELDS gives those of what is in it.
(define (write-abridged object fields inner-fields port)
  (define items-left max-shown-items)
  (define (show object fields enclosing)
    (define (show-part part)
      (show part (and (not (memq part (cons object enclosing))) (inner-fields part))
            (cons object enclosing)))
    (define (show-items opener items named? closer)
      (put-string opener port)
      (let loop ((items items) (gap (if named? " " "")))
        (cond ((null? items))
              ((or (%fx-less items-left 1) (eq? (length enclosing) max-shown-depth))
               (put-string gap port)
               (put-string "..." port))
              ((pair? items)
               (put-string gap port)
               (when named?
                 (put-string (car items) port)
                 (put-string ": " port))
               (let ((items (if named? (cdr items) items)))
                 (show-part (car items))
                 (loop (cdr items) " ")))
              (else (put-string " . " port) (show-part items))))
      (put-string closer port))
    (set! items-left (%fx-sub items-left 1))
    (cond (fields (put-string "#<" port) (show-items (car fields) (cdr fields) #t ">"))
          ((pair? object) (show-items "(" object #f ")"))
          ((vector? object) (show-items "#(" (first-elements object) #f ")"))
          (else (write object port))))
  (show object fields '()))
