; R7RS 6.11: handlers, raise, guard and error objects.
; HRAC_GC_EVERY=1K
(include "support/check.scm")

(define notes '())
(define (note! note) (set! notes (append notes (list note))))

(define (classify object)
  (guard (condition ((assq 'a condition) => cdr)
                    ((assq 'b condition)))
    (raise object)))

(define setting (make-parameter 'outside))

(check ((with-exception-handler (lambda (condition) 42)
                                (lambda () (+ (raise-continuable "a number") 23)))
        65)
       ((call/cc (lambda (k) (with-exception-handler k (lambda () (+ 1 (raise 'an-error))))))
        an-error)
       ((with-exception-handler
         (lambda (condition) (* condition 10))
         (lambda ()
           (with-exception-handler (lambda (condition) (raise-continuable (+ condition 1)))
                                   (lambda () (raise-continuable 1)))))
        20)
       ((list (classify '((a . 42))) (classify '((b . 23)))) (42 (b . 23)))
       ((guard (condition (else (list 'outer condition))) (classify '())) (outer ()))
       ((guard (condition ((error-object? condition)
                           (list (error-object-message condition)
                                 (error-object-irritants condition))))
          (error "went wrong:" 1 "two"))
        ("went wrong:" (1 "two")))
       ((all-values (guard (condition (#f #f)) (values 1 2))) (1 2))
       ((guard (condition ((eq? (setting) 'outside) (setting)))
          (parameterize ((setting 'inside)) (raise 1)))
        outside)
       ;; A guard without a matching clause raises again in the extent of the first raise.
       ((with-exception-handler
         (lambda (condition) (note! 'handler) 5)
         (lambda ()
           (guard (condition ((begin (note! 'test) #f) 'never))
             (dynamic-wind (lambda () (note! 'in))
                           (lambda () (+ 1 (raise-continuable 'c)))
                           (lambda () (note! 'out))))))
        6)
       (notes (in out test in handler out))
       ((guard (condition (#t (list (read-error? condition) (file-error? condition))))
          (read (open-input-string "(1")))
        (#t #f))
       ((guard (condition (#t (list (read-error? condition) (file-error? condition))))
          (open-input-file "no such file"))
        (#f #t))
       ((guard (condition (#t (string? (error-object-message condition)))) (vector-ref #() 0)) #t))

(check-fails (with-exception-handler (lambda (condition) 'returned) (lambda () (raise 'oops))))

(report)
