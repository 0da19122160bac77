; A macro neither captures the names of its user nor loses its own.
(import (scheme base) (scheme write))
(define (show . items) (write items) (newline))
(define-syntax swap! (syntax-rules () ((_ a b) (let ((tmp a)) (set! a b) (set! b tmp)))))
(let ((tmp 1) (other 2)) (swap! tmp other) (show tmp other))

(define-syntax my-or
  (syntax-rules () ((_) #f) ((_ e) e) ((_ e r ...) (let ((t e)) (if t t (my-or r ...))))))
(show (let ((t 5) (if list) (let 0)) (my-or #f t)))
(show (let ((=> #f)) (cond (#t => 'ok))) (let ((else #f)) (cond (else 1) (#t 2))))

(show (let ((x 'outer))
        (let-syntax ((m (syntax-rules () ((_) x))))
          (let ((x 'inner)) (m)))))
(show (let ((f (lambda (x) (+ x 1))))
        (let-syntax ((f (syntax-rules () ((_ x) x)))
                     (g (syntax-rules () ((_ x) (f x)))))
          (list (f 1) (g 1)))))
(show (letrec-syntax ((even (syntax-rules () ((_) #t) ((_ a b ...) (odd b ...))))
                      (odd (syntax-rules () ((_) #f) ((_ a b ...) (even b ...)))))
        (even 1 2 3)))

(define-syntax define-counter
  (syntax-rules ()
    ((_ name) (begin (define count 0) (define (name) (set! count (+ count 1)) count)))))
(define (counters)
  (define-counter first)
  (define-counter second)
  (define count 'mine)
  (first)
  (let* ((a (first)) (b (second))) (list a b count)))
(show (counters))

(define (uses-later-definition)
  (define-syntax call (syntax-rules () ((_) (later))))
  (define (sooner) (call))
  (define (later) 42)
  (sooner))
(show (uses-later-definition))

(define-syntax is-in (syntax-rules (in) ((_ in) 'keyword) ((_ x) 'other)))
(show (is-in in) (let ((in 1)) (is-in in)))
(show (let ((cons #f) (append #f) (eqv? #f)) `(,(case 1.5 ((1.5) 'a)) ,@'(b) c)))
