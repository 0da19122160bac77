;;; Procedures, dynamic extents, continuations and parameters.

(define (procedure? object) (%is object procedure))
(define (void . ignored) (%unspecified))

(define apply
  (case-lambda
    ((procedure arguments) (%apply procedure arguments))
    ((procedure argument arguments) (%apply procedure (cons argument arguments)))
    ((procedure argument . others) (%apply procedure (prepend-all argument others)))))

;;; Dynamic extents

;; Extents form a tree.  Each has its exception handlers, innermost first, and perhaps thunks to
;; call when control enters and leaves it.
(define-record-type extent
  (make-extent parent depth handlers before after)
  extent?
  (parent extent-parent)
  (depth extent-depth)
  (handlers extent-handlers)
  (before extent-before)
  (after extent-after))

(define outermost-extent (make-extent #f 0 '() #f #f))
(define current-extent outermost-extent)

(define (current-handlers) (extent-handlers current-extent))

(define (enter-new-extent! handlers before after)
  (let ((depth (%fx-add (extent-depth current-extent) 1)))
    (set! current-extent (make-extent current-extent depth handlers before after))))

;; Evaluates EXPRESSION in a new extent within the current one.
(define-syntax in-new-extent
  (syntax-rules ()
    ((_ (handlers before after) expression)
     (let ((outer current-extent))
       (enter-new-extent! handlers before after)
       (let ((result expression))
         (set! current-extent outer)
         result)))))

;; Leaves and enters extents until TARGET is the current one.
(define (travel-to! target)
  (let ((here current-extent))
    (unless (eq? here target)
      (cond ((%fx-less (extent-depth here) (extent-depth target))
             (travel-to! (extent-parent target))
             (when (extent-before target) ((extent-before target)))
             (set! current-extent target))
            (else
             (set! current-extent (extent-parent here))
             (when (extent-after here) ((extent-after here)))
             (travel-to! target))))))

;; The innermost extent that has both in it.
(define (common-extent one other)
  (cond ((eq? one other) one)
        ((%fx-less (extent-depth one) (extent-depth other))
         (common-extent one (extent-parent other)))
        (else (common-extent (extent-parent one) other))))

(define (dynamic-wind before thunk after)
  (%check after procedure)
  (before)
  (let ((result (in-new-extent ((current-handlers) before after) (thunk))))
    (after)
    result))

;;; Continuations

;; A procedure that gives its arguments, as one RESULT, to TRANSFER.
(define-syntax continuation-lambda
  (syntax-rules ()
    ((_ (name result) transfer)
     (let ()
       (define name
         (case-lambda
           ((result) transfer)
           (results (let ((result (apply values results))) transfer))))
       name))))

(define (call-with-current-continuation receiver)
  ;; The compiler calls this instead wherever it can, so it must be a part of the program.
  call-with-escape-continuation
  (%catch
   (lambda (token)
     (let ((frames (%capture)) (extent current-extent))
       (receiver (continuation-lambda (continuation result) (resume frames extent result)))))))

(define (call/cc receiver) (call-with-current-continuation receiver))

;; A thunk of an extent may escape to a catch around that extent.  So extents are left on the old
;; frames, and entered on the new ones.
(define (resume frames extent result)
  (unless (eq? extent current-extent)
    (travel-to! (common-extent extent current-extent))
    (%reinstate frames)
    (travel-to! extent))
  (%resume frames result))

;; For a continuation that is not called after RECEIVER has returned.
(define (call-with-escape-continuation receiver)
  (%catch
   (lambda (token)
     (let ((extent current-extent))
       (receiver (continuation-lambda (continuation result) (escape token extent result)))))))

(define (escape token extent result)
  (unless (eq? extent current-extent)
    (travel-to! extent))
  (%escape token result))

;;; Parameters

;; Only parameterize can make this, so a parameter can tell its request from a new value.
(define-record-type rebinding
  (make-rebinding value)
  rebinding?
  (value rebinding-value))

;; A parameter whose value is in VARIABLE.  Given a rebinding, it converts the new value, and gives
;; a thunk that exchanges that with the current one.  Any other argument becomes its value.
(define-syntax parameter-of
  (syntax-rules ()
    ((_ variable convert)
     (case-lambda
       (() variable)
       ((request)
        (if (rebinding? request)
            (let ((other (convert (rebinding-value request))))
              (lambda ()
                (let ((current variable))
                  (set! variable other)
                  (set! other current))))
            (set! variable (convert request))))))))

(define make-parameter
  (case-lambda
    ((value) (parameter-of value values))
    ((initial convert)
     (let ((value (convert initial)))
       (parameter-of value convert)))))

(define-syntax parameterize
  (syntax-rules ()
    ((_ ((parameter value) ...) body0 body ...)
     (call-with-exchanges (list (parameter (make-rebinding value)) ...)
                          (lambda () body0 body ...)))))

(define (call-with-exchanges exchanges thunk)
  (cond ((null? exchanges) (thunk))
        ((procedure? (car exchanges))
         (dynamic-wind (car exchanges)
                       (lambda () (call-with-exchanges (cdr exchanges) thunk))
                       (car exchanges)))
        (else (%fail "expected a parameter" (%unspecified)))))
