;;; Common parts of R7RS that Chez Scheme lacks, or has in R6RS's form.

(define-syntax define-record-type
  (lambda (form)
    (syntax-case form ()
      ((_ type (constructor argument ...) predicate (field accessor . modifier) ...)
       (with-syntax
           (((initial ...)
             (chez:map (lambda (field)
                    (chez:find (lambda (argument) (bound-identifier=? argument field))
                          #'(argument ...)))
                  #'(field ...)))
            ((mutability ...)
             (chez:map (lambda (modifier) (if (null? (syntax->datum modifier)) #'immutable #'mutable))
                  #'(modifier ...))))
         #'(chez:define-record-type (type constructor predicate)
             (nongenerative)
             (sealed #t)
             (protocol (lambda (new) (lambda (argument ...) (new initial ...))))
             (fields (mutability field accessor . modifier) ...)))))))

(define (error message . irritants) (apply chez:error #f message irritants))
(define (error-object? x) (message-condition? x))
(define (error-object-message x) (condition-message x))
(define (error-object-irritants x) (condition-irritants x))
(define (read-line . port) (get-line (if (null? port) (current-input-port) (car port))))
(define (open-output-file path) (chez:open-output-file path 'replace))
(define (call-with-output-file path procedure) (chez:call-with-output-file path procedure 'replace))
(define (current-second)
  (let ((now (current-time)))
    (+ (time-second now) (/ (time-nanosecond now) 1e9))))

(define (vector-append . vectors) (list->vector (apply append (map vector->list vectors))))
(define vector->list
  (case-lambda
    ((items) (chez:vector->list items))
    ((items start) (list-tail (chez:vector->list items) start))
    ((items start end) (list-head (vector->list items start) (- end start)))))
(define vector-copy
  (case-lambda
    ((items) (chez:vector-copy items))
    ((items . range) (list->vector (apply vector->list items range)))))
(define string-copy
  (case-lambda
    ((text) (chez:string-copy text))
    ((text start) (substring text start (string-length text)))
    ((text start end) (substring text start end))))
(define bytevector-copy!
  (case-lambda
    ((to at from) (bytevector-copy! to at from 0))
    ((to at from start) (bytevector-copy! to at from start (bytevector-length from)))
    ((to at from start end) (chez:bytevector-copy! from start to at (- end start)))))
