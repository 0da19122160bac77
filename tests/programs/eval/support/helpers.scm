(define (loaded-early x) (* x 10))
(define-syntax unless-zero (syntax-rules () ((_ n body) (if (= n 0) 'zero body))))
