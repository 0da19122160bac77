;;; What is defined stays right while the expander frees what is not.  HRAC_GC_EVERY=64K
(import (scheme base) (scheme write) (scheme eval) (scheme repl) (scheme load) (scheme file)
        (hrac repl))
(include "../r7rs/support/check.scm")

(define env (environment '(scheme base)))
(define (run form) (eval form env))
(define text (string #\a))

(with-output-to-file "macros.scm"
  (lambda () (write-string "(define x 0)\n  (define-syntax broken (syntax-rules () ((_) (list (if)))))")))
(load "macros.scm")

(for-each
 run
 `((define-syntax define-counter
     (syntax-rules ()
       ((_ name) (begin (define count 0)
                        (define-syntax name (syntax-rules () ((_) (begin (set! count (+ count 1)) count))))))))
   (define-counter one)
   (define-counter other)
   (one)
   (define-syntax constants (syntax-rules () ((_ _ _ rest ...) (list ,text ,car 'rest ...))))
   (define-syntax also constants)
   (define _ 0)
   (define-library (imported) (export get bump!) (import (scheme base))
     (begin (define n 0) (define (get) n) (define-syntax bump! (syntax-rules () ((_) (set! n (+ n 1)))))))
   (import (prefix (imported) i:))
   (define-library (declared) (export head) (import (scheme base)) (begin (define head ,car)))
   (define (early) (defined-later))))

(do ((i 0 (+ i 1))) ((= i 400))
  (eval `(define-syntax k (syntax-rules () ((_) ,(number->string i)))) (environment '(scheme base)))
  (run `(begin (define-counter scratch) (define-values (a b) (values (scratch) ,i)) (i:bump!))))

(check
 ((run '(list (one) (other) (scratch) a b (i:get))) (2 1 2 1 399 400))
 ((map eq? (run '(also 1 2 c)) (list text car 'c)) (#t #t #t))
 ((eval '(list (head '(1)) (get)) (environment '(scheme base) '(declared) '(imported))) (1 400))
 ((begin (run '(define (defined-later) 'here)) (run '(early))) here)
 ((let ((errors (open-output-string)))
    (parameterize ((current-error-port errors))
      (repl (open-input-string "(broken)")))
    (substring (get-output-string errors) 0 38))
  "macros.scm:2:53: error: malformed `if`"))

(report)
