;;; Multiple values.
;;;
;;; Any number of values but one travels as a record.  The common counts have a type each, so that
;;; the optimiser can remove a record that is taken apart where it is received.

(define-record-type no-values (make-no-values) no-values?)

(define-record-type two-values
  (make-two-values first second)
  two-values?
  (first first-of-two)
  (second second-of-two))

(define-record-type three-values
  (make-three-values first second third)
  three-values?
  (first first-of-three)
  (second second-of-three)
  (third third-of-three))

(define-record-type four-values
  (make-four-values first second third fourth)
  four-values?
  (first first-of-four)
  (second second-of-four)
  (third third-of-four)
  (fourth fourth-of-four))

(define-record-type many-values
  (make-many-values items)
  many-values?
  (items many-values-items))

(define values
  (case-lambda
    ((a) a)
    ((a b) (make-two-values a b))
    ((a b c) (make-three-values a b c))
    ((a b c d) (make-four-values a b c d))
    (() (make-no-values))
    (items (make-many-values items))))

(define (call-with-values producer consumer)
  (pass-values (producer) consumer))

(define (pass-values result consumer)
  (cond ((not (%is result record)) (consumer result))
        ((two-values? result) (consumer (first-of-two result) (second-of-two result)))
        ((three-values? result)
         (consumer (first-of-three result) (second-of-three result) (third-of-three result)))
        ((four-values? result)
         (consumer (first-of-four result) (second-of-four result)
                   (third-of-four result) (fourth-of-four result)))
        ((no-values? result) (consumer))
        ((many-values? result) (apply consumer (many-values-items result)))
        (else (consumer result))))

(define (count-values result)
  (cond ((not (%is result record)) 1)
        ((two-values? result) 2)
        ((three-values? result) 3)
        ((four-values? result) 4)
        ((no-values? result) 0)
        ((many-values? result) (length (many-values-items result)))
        (else 1)))

(define-syntax %receive
  (syntax-rules ()
    ((_ (a) expression body ...)
     (let ((result expression))
       (if (eq? (count-values result) 1)
           (let ((a result)) body ...)
           (%fail "expected 1 value, got" (count-values result)))))
    ((_ (a b) expression body ...)
     (let ((result expression))
       (if (two-values? result)
           (let ((a (first-of-two result)) (b (second-of-two result)))
             body ...)
           (%fail "expected 2 values, got" (count-values result)))))
    ((_ (a b c) expression body ...)
     (let ((result expression))
       (if (three-values? result)
           (let ((a (first-of-three result))
                 (b (second-of-three result))
                 (c (third-of-three result)))
             body ...)
           (%fail "expected 3 values, got" (count-values result)))))
    ((_ (a b c d) expression body ...)
     (let ((result expression))
       (if (four-values? result)
           (let ((a (first-of-four result))
                 (b (second-of-four result))
                 (c (third-of-four result))
                 (d (fourth-of-four result)))
             body ...)
           (%fail "expected 4 values, got" (count-values result)))))
    ((_ formals expression body ...)
     (pass-values expression (lambda formals body ...)))))

(define-syntax let*-values
  (syntax-rules ()
    ((_ () body0 body ...)
     (let () body0 body ...))
    ((_ ((formals expression) binding ...) body0 body ...)
     (%receive formals expression (let*-values (binding ...) body0 body ...)))))

(define-syntax let-values
  (syntax-rules ()
    ((_ (binding ...) body0 body ...)
     (evaluate-then-receive (binding ...) () (let () body0 body ...)))))

;; Gives each expression's values a fresh name first, since none may see the others' variables.
;; The names are gathered last first, which takes no copy, so BODY is wrapped from the inside out.
(define-syntax evaluate-then-receive
  (syntax-rules ()
    ((_ () () body) body)
    ((_ () ((formals result) . earlier) body)
     (evaluate-then-receive () earlier (%receive formals result body)))
    ((_ ((formals expression) binding ...) evaluated body)
     (let ((result expression))
       (evaluate-then-receive (binding ...) ((formals result) . evaluated) body)))))

(define-syntax define-values
  (syntax-rules ()
    ((_ (name ...) expression)
     (define-each (name ...) (%receive (name ...) expression (list name ...))))
    ((_ (name ... . rest) expression)
     (define-each (name ... rest) (%receive (name ... . rest) expression (list name ... rest))))))

;; Defines the names as the elements of a list.  Each is cleared from it, or the list would keep
;; the first values of top-level variables alive for ever.
(define-syntax define-each
  (syntax-rules ()
    ((_ (name ...) items)
     (begin
       (define pending items)
       (define name (let ((value (car pending))) (set! pending (cdr pending)) value))
       ...))))
