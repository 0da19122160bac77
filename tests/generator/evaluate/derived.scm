; The derived forms, each as a pattern and its replacement. The first that matches applies.
; Only these rules use names that start with %, which keeps them hygienic.

((define (Name . Rest) Body ...) (define Name (lambda Rest Body ...)))
((define (Name Formal ...) Body ...) (define Name (lambda (Formal ...) Body ...)))
((lambda Formals Body ...) (case-lambda (Formals Body ...)))

((let ((Name Value) ...) Body ...) ((lambda (Name ...) Body ...) Value ...))
((let Loop ((Name Value) ...) Body ...)
 ((letrec ((Loop (lambda (Name ...) Body ...))) Loop) Value ...))
((let* () Body ...) (let () Body ...))
((let* (First Other ...) Body ...) (let (First) (let* (Other ...) Body ...)))
((letrec ((Name Value) ...) Body ...) (let () (define Name Value) ... (let () Body ...)))
((let-values ((Formals Value)) Body ...)
 (call-with-values (lambda () Value) (lambda Formals Body ...)))
((do ((Name First Next) ...) (Test Result ...) Body ...)
 (let %loop ((Name First) ...)
   (if Test (begin (%unspecified) Result ...) (begin Body ... (%loop Next ...)))))

((and Last) Last)
((and First Other ...) (if First (and Other ...) #f))
((or Last) Last)
((or First Other ...) (let ((%first First)) (if %first %first (or Other ...))))
((when Test Body ...) (if Test (begin (begin Body ...) (%unspecified)) (%unspecified)))
((unless Test Body ...) (when (not Test) Body ...))
((cond (else Body ...)) (begin Body ...))
((cond (Test Body ...) Clause ...) (if Test (begin Body ...) (cond Clause ...)))
((case Key ((First ...) Then) ((Second ...) Otherwise) (else Last))
 (let ((%key Key))
   (cond ((memv %key '(First ...)) Then) ((memv %key '(Second ...)) Otherwise) (else Last))))

((guard (Name Clause ...) Body ...) (%guard (lambda () Body ...) (lambda (Name) (cond Clause ...))))
((parameterize ((Parameter Value)) Body ...) (%parameterize Parameter Value (lambda () Body ...)))
((delay Value) (%make 'promise #f (lambda () Value)))

((define-record-type Type (Make First Second) Test (First Get0 Set0) (Second Get1 Set1))
 (%definitions
  (define (Make %first %second) (%make 'Type %first %second))
  (define (Test %value) (%is? 'Type %value))
  (define (Get0 %record) (%field (%expect 'Get0 'Type %record) 0))
  (define (Get1 %record) (%field (%expect 'Get1 'Type %record) 1))
  (define (Set0 %record %value) (%set-field! (%expect 'Set0 'Type %record) 0 %value))
  (define (Set1 %record %value) (%set-field! (%expect 'Set1 'Type %record) 1 %value))))
