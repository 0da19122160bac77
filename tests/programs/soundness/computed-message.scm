;;; A capture that one message reads is reached by a message that is not constant at the call.

(define (make-object rare common)
  (lambda (message . arguments)
    (case message
      ((rare) (append rare arguments))
      ((common) (append common arguments))
      (else (error "unknown message" message)))))

(define (send object message . arguments) (apply object message arguments))

(let ((objects (map (lambda (n) (make-object (list n) (list (- n)))) '(1 2 3))))
  (display (map (lambda (object) (object 'common)) objects))
  (display ((car objects) (string->symbol "rare")))
  (display (send (cadr objects) 'rare (list 4)))
  (for-each (lambda (message) (display ((caddr objects) message))) '(common rare)))
(newline)
