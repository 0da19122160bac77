;;; eval and load, and their exchange with the expander.
;;;
;;; frontend/src/expand/eval/mod.rs describes the messages.  evaluator.scm runs the code in them.

(define eval
  (case-lambda
    ((form) (eval form the-interaction-environment))
    ((form environment) ((expand-and-analyse form environment) '()))))

(define load
  (case-lambda
    ((file) (load file the-interaction-environment))
    ((file environment)
     (for-each (lambda (form) (eval form environment)) (call-with-input-file file read-all)))))

(define (read-all port)
  (let ((form (read port)))
    (if (eof-object? form) '() (cons form (read-all port)))))

;; The compiler makes a program that can reach eval call this first.
(define (link-evaluator! snapshot read assign!)
  (set! program-snapshot snapshot)
  (set! compiled-ref read)
  (set! compiled-set! assign!)
  (set! print-evaluated-record print-record))

(define program-snapshot #f)
(define compiled-ref #f)
(define compiled-set! #f)

;; The objects that are shared with the expander, and the cells of the top-level variables that
;; evaluated code has made.
(define shared-objects (make-stack))
(define cells (make-stack))

;; No code of the program runs before this returns, so exchanges never overlap.
(define (expand-and-analyse form environment)
  (let* ((first-new (stack-size shared-objects))
         (request (make-request environment form))
         (reply (read-outermost (open-input-string (%expand program-snapshot request)))))
    (unless reply
      (%fail "this runtime's expander does not suit the program" (%unspecified)))
    (apply (lambda (keep? number objects messages code)
             (set-environment-number! environment number)
             (receive-objects! objects)
             (for-each (lambda (message) (push! cells (make-cell no-value message))) messages)
             (let ((run (analyse code '())))
               (unless keep? (shrink! shared-objects first-new))
               run))
           reply)))

(define (make-request environment form)
  (let ((port (open-output-string))
        (indices (make-table))
        (number (environment-number environment)))
    (define (index-of object)
      (or (and (%is object pair vector) (table-ref indices (%address object)))
          (let ((index (stack-size shared-objects)))
            (when (%is object pair vector) (table-set! indices (%address object) index))
            (push! shared-objects object)
            index)))
    (define (describe object)
      (cond ((pair? object) (cons (index-of (car object)) (index-of (cdr object))))
            ((vector? object) (vector-map index-of object))
            ((%is object record procedure eof unspecified) '(#f))
            (else object)))
    (write-simple number port)
    (do ((next (index-of (cons (if number '() (environment-imports environment)) form))
               (%fx-add next 1)))
        ((eq? next (stack-size shared-objects)) (get-output-string port))
      (put-char #\space port)
      (write-simple (describe (stack-ref shared-objects next)) port))))

;; The pairs and vectors that were read become the objects, once indices are replaced in them.
(define (receive-objects! objects)
  (define (opaque? object) (and (pair? object) (not (car object))))
  (define (resolve index) (stack-ref shared-objects index))
  (for-each (lambda (object) (push! shared-objects (if (opaque? object) (%unspecified) object)))
            objects)
  (for-each (lambda (object)
              (cond ((opaque? object))
                    ((pair? object)
                     (set-car! object (resolve (car object)))
                     (set-cdr! object (resolve (cdr object))))
                    ((vector? object)
                     (do-range (index 0 (vector-length object))
                       (vector-set! object index (resolve (vector-ref object index)))))))
            objects))
