;;; Runs the core forms that the expander makes of evaluated code.
;;;
;;; Each form is analysed once, into a procedure of the local variables' values.  Those are a list,
;;; innermost first, and the SCOPE of the analysis is the list of their numbers.  Tail calls and
;;; continuations are those of the compiled evaluator.
;;;
;;;   (quote INDEX)                   a shared object
;;;   (local NUMBER)                  a local variable
;;;   (declared NUMBER NAME)          one that may have no value yet
;;;   (cell INDEX)                    a top-level variable of evaluated code
;;;   (compiled INDEX)                one of the compiled program
;;;   (standard INDEX NAME)           one of the standard library
;;;   (primitive NAME DETAIL ...)     a procedure that only the expander can name
;;;   (set VARIABLE CODE)
;;;   (if CODE CODE CODE)  (or CODE ...)  (begin CODE CODE)  (call CODE CODE ...)
;;;   (let NUMBER CODE CODE)  (declare (NUMBER ...) CODE)
;;;   (lambda NAME ((NUMBER ...) REST? CODE) ...)

;; MESSAGE is the error for reading a cell that has no value.
(define-record-type cell
  (make-cell value message)
  cell?
  (value cell-value set-cell-value!)
  (message cell-message))

(define no-value (list 'no-value))

;; #f, or a thunk that each evaluated procedure calls first.  The REPL stops evaluations with it.
(define on-entry #f)

(define (analyse code scope)
  (define (part index) (analyse (list-ref code index) scope))
  (case (car code)
    ((quote standard primitive) (let ((value (constant-value code))) (lambda (locals) value)))
    ((local) (local-reader (position (cadr code) scope)))
    ((declared)
     (let ((read (local-reader (position (cadr code) scope)))
           (message (string-append (symbol->string (caddr code))
                                   " is used before its definition has run")))
       (lambda (locals) (checked (read locals) message))))
    ((cell)
     (let ((cell (stack-ref cells (cadr code))))
       (lambda (locals) (checked (cell-value cell) (cell-message cell)))))
    ((compiled) (let ((index (cadr code))) (lambda (locals) (compiled-ref index))))
    ((set) (analyse-assignment (cadr code) (part 2) scope))
    ((if)
     (let ((test (part 1)) (consequent (part 2)) (alternative (part 3)))
       (lambda (locals) (if (test locals) (consequent locals) (alternative locals)))))
    ((or)
     (reduce (lambda (first rest) (lambda (locals) (or (first locals) (rest locals))))
             #f
             (reverse (analyse-all (cdr code) scope))))
    ((begin)
     (let ((first (part 1)) (rest (part 2)))
       (lambda (locals) (first locals) (rest locals))))
    ((let)
     (let ((value (part 2)) (body (analyse (cadddr code) (cons (cadr code) scope))))
       (lambda (locals) (body (cons (value locals) locals)))))
    ((declare)
     (let ((count (length (cadr code))) (body (analyse (caddr code) (append (cadr code) scope))))
       (lambda (locals)
         (do ((count count (%fx-sub count 1)) (locals locals (cons no-value locals)))
             ((eq? count 0) (body locals))))))
    ((lambda) (analyse-lambda (cadr code) (cddr code) scope))
    (else (analyse-call (cadr code) (cddr code) scope))))

(define (analyse-all codes scope) (map (lambda (code) (analyse code scope)) codes))

(define (constant-value code)
  (case (car code)
    ((quote) (stack-ref shared-objects (cadr code)))
    ((standard) (compiled-ref (cadr code)))
    (else (primitive-procedure (cadr code) (cddr code)))))

(define (fail-evaluation message . irritants) (raise-error #f message irritants))

;;; Variables

(define (checked value message)
  (if (eq? value no-value) (fail-evaluation message) value))

(define (position number scope)
  (do ((scope scope (cdr scope)) (depth 0 (%fx-add depth 1)))
      ((eq? (car scope) number) depth)))

(define (local-reader depth)
  (case depth
    ((0) (lambda (locals) (car locals)))
    ((1) (lambda (locals) (cadr locals)))
    ((2) (lambda (locals) (caddr locals)))
    ((3) (lambda (locals) (cadddr locals)))
    (else (lambda (locals) (list-ref locals depth)))))

(define (analyse-assignment variable value scope)
  (case (car variable)
    ((cell)
     (let ((cell (stack-ref cells (cadr variable))))
       (lambda (locals) (set-cell-value! cell (value locals)))))
    ((compiled)
     (let ((index (cadr variable)))
       (lambda (locals) (compiled-set! index (value locals)))))
    (else
     (let ((depth (position (cadr variable) scope)))
       (lambda (locals) (list-set! locals depth (value locals)))))))

;;; Procedures

(define (analyse-lambda name codes scope)
  (define clauses (map (lambda (code) (analyse-clause code scope)) codes))
  (define (refuse arguments) (fail-arity name clauses (length arguments)))
  (define-syntax taking
    (syntax-rules ()
      ((_ body (parameter ...) (reversed ...))
       (lambda (locals)
         (case-lambda ((parameter ...) (body (prepend reversed ... locals)))
                      (arguments (refuse arguments)))))))
  (let* ((only (and (pair? clauses) (null? (cdr clauses)) (not (clause-rest? (car clauses)))
                    (car clauses)))
         (body (and only (clause-body only))))
    (case (and only (clause-required only))
      ((0) (taking body () ()))
      ((1) (taking body (a) (a)))
      ((2) (taking body (a b) (b a)))
      ((3) (taking body (a b c) (c b a)))
      ((4) (taking body (a b c d) (d c b a)))
      (else (lambda (locals) (lambda arguments (enter clauses arguments locals refuse)))))))

(define (fail-arity name clauses count)
  (define (describe clause)
    (string-append (if (eq? clause (car clauses)) ", expected " " or ")
                   (if (clause-rest? clause) "at least " "")
                   (number->string (clause-required clause))))
  (fail-evaluation (apply string-append (symbol->string name) ": wrong number of arguments: got "
                          (number->string count) (map describe clauses))))

(define-syntax prepend
  (syntax-rules ()
    ((_ tail) tail)
    ((_ first rest ...) (cons first (prepend rest ...)))))

(define-record-type clause
  (make-clause required rest? body)
  clause?
  (required clause-required)
  (rest? clause-rest?)
  (body clause-body))

(define (analyse-clause code scope)
  (let ((count (length (car code)))
        (rest? (cadr code))
        (body (analyse (caddr code) (append-reverse (car code) scope)))
        (hook on-entry))
    (make-clause (if rest? (%fx-sub count 1) count)
                 rest?
                 (if hook (lambda (locals) (hook) (body locals)) body))))

(define (enter clauses arguments locals refuse)
  (let* ((count (length arguments))
         (clause (search-element (clause clauses)
                   (if (clause-rest? clause)
                       (%fx-less-equal (clause-required clause) count)
                       (eq? (clause-required clause) count)))))
    (if clause
        (do ((count (clause-required clause) (%fx-sub count 1))
             (arguments arguments (cdr arguments))
             (locals locals (cons (car arguments) locals)))
            ((eq? count 0)
             ((clause-body clause) (if (clause-rest? clause) (cons arguments locals) locals))))
        (refuse arguments))))

;;; Calls

(define (analyse-call operator operands scope)
  (let ((operands (analyse-all operands scope)))
    (or (and (eq? (car operator) 'standard)
             (open-coded (caddr operator) (constant-value operator) operands))
        (general-call (analyse operator scope) operands))))

(define (general-call operator operands)
  (define-syntax passing
    (syntax-rules ()
      ((_ operand ...)
       (apply (lambda (operand ...) (lambda (locals) ((operator locals) (operand locals) ...)))
              operands))))
  (case (length operands)
    ((0) (passing))
    ((1) (passing a))
    ((2) (passing a b))
    ((3) (passing a b c))
    ((4) (passing a b c d))
    (else (lambda (locals)
            (apply (operator locals) (map (lambda (operand) (operand locals)) operands))))))

;; The call of the standard PROCEDURE with its usual case in line, or #f.  Any other case is left to
;; the procedure, so that an error names it.
(define (open-coded name procedure operands)
  (define-syntax when-usual
    (syntax-rules ()
      ((_ (operand ...) usual? result)
       (and (eq? (length operands) (length '(operand ...)))
            (apply (lambda (operand ...)
                     (lambda (locals)
                       (let ((operand (operand locals)) ...)
                         (if usual? result (procedure operand ...)))))
                   operands)))))
  (define-syntax on-fixnums
    (syntax-rules ()
      ((_ operator) (when-usual (a b) (and (%is a fixnum) (%is b fixnum)) (operator a b)))))
  (case name
    ((+) (on-fixnums +))
    ((-) (on-fixnums -))
    ((*) (on-fixnums *))
    ((=) (on-fixnums =))
    ((<) (on-fixnums <))
    ((>) (on-fixnums >))
    ((car) (when-usual (a) (pair? a) (car a)))
    ((cdr) (when-usual (a) (pair? a) (cdr a)))
    ((cons) (when-usual (a b) #t (cons a b)))
    ((eq?) (when-usual (a b) #t (eq? a b)))
    ((not) (when-usual (a) #t (not a)))
    ((null?) (when-usual (a) #t (null? a)))
    ((pair?) (when-usual (a) #t (pair? a)))
    (else #f)))

;;; Primitives

;; TYPE is a string with the name of the record's type, which no other type shares.
(define-record-type record
  (make-record type fields)
  record?
  (type record-type)
  (fields record-fields))

(define (print-record object port)
  (and (record? object) (put-string (string-append "#<" (record-type object) ">") port)))

(define (primitive-procedure name details)
  (case name
    ((eq?) eq?)
    ((vector) vector)
    ((cons*) cons*)
    ((fail)
     (lambda (message culprit)
       (if (%is culprit unspecified) (fail-evaluation message) (fail-evaluation message culprit))))
    ((assign-import)
     (lambda (value) (fail-evaluation "cannot assign to the imported variable" (car details))))
    (else (record-procedure name (stack-ref shared-objects (car details)) (cdr details)))))

(define (record-procedure name type details)
  (define (instance? object) (and (record? object) (eq? (record-type object) type)))
  (define (fields-of object)
    (if (instance? object)
        (record-fields object)
        (fail-evaluation (string-append "expected a record of type " type ", got") object)))
  (case name
    ((make-record) (lambda values (make-record type (list->vector values))))
    ((record?) instance?)
    ((record-ref) (lambda (object) (vector-ref (fields-of object) (car details))))
    (else (lambda (object value) (vector-set! (fields-of object) (car details) value)))))
