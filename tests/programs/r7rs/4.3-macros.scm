; R7RS 4.3: hygienic macros.
; HRAC_GC_EVERY=1K
(include "support/check.scm")

(define-syntax swap!
  (syntax-rules ()
    ((_ a b) (let ((temporary a)) (set! a b) (set! b temporary)))))

(define-syntax be-like-begin
  (syntax-rules ()
    ((_ name) (define-syntax name (syntax-rules () ((_ form (... ...)) (begin form (... ...))))))))
(be-like-begin sequence)

(define-syntax last-first
  (syntax-rules ::: ()
    ((_ #(item ::: final)) '(final item :::))))

(check ((let ((temporary 1) (other 2)) (swap! temporary other) (list temporary other)) (2 1))
       ((sequence 1 2 3 4) 4)
       ((last-first #(1 2 3)) (3 1 2))
       ((let ((=> #f)) (cond (#t => 'ok))) ok)
       ((let ((x 'outer))
          (let-syntax ((m (syntax-rules () ((m) x))))
            (let ((x 'inner)) (m))))
        outer)
       ((letrec-syntax ((my-or (syntax-rules ()
                                 ((_) #f)
                                 ((_ a b ...) (let ((value a)) (if value value (my-or b ...)))))))
          (let ((value 8) (let odd?) (if even?))
            (my-or #f (let value) (if 7) value)))
        8))

(report)
