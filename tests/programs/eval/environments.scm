;;; eval in a program with imports.  HRAC_GC_EVERY=2K HRAC_MAX_STACK=8M
(import (scheme base) (scheme write) (scheme eval) (scheme repl) (scheme load) (scheme file)
        (only (scheme r5rs) null-environment scheme-report-environment)
        (support counter))
(include "../r7rs/support/check.scm")

(define base (environment '(scheme base) '(scheme case-lambda) '(scheme lazy)))
(define (run . forms) (eval (cons 'begin forms) base))

(define (message-of thunk)
  (guard (e (#t (cons (error-object-message e) (error-object-irritants e)))) (thunk)))
(define (complaint form) (message-of (lambda () (run form))))

(define (written object)
  (let ((port (open-output-string))) (write object port) (get-output-string port)))

;; Every core form, and the derived ones.
(check
 ((run '(let* ((a 1) (b (+ a 1))) (list a b))) (1 2))
 ((run '(let loop ((i 0) (sum 0)) (if (= i 5) sum (loop (+ i 1) (+ sum i))))) 10)
 ((run '((lambda (a b c d e f) (list f e d c b a)) 1 2 3 4 5 6)) (6 5 4 3 2 1))
 ((run '((lambda (a . rest) (list a rest)) 1 2 3)) (1 (2 3)))
 ((run '(let ((f (case-lambda (() 0) ((a) 1) (more more)))) (list (f) (f 1) (f 1 2)))) (0 1 (1 2)))
 ((run '(let ((x 1)) (define (get) x) (define y (get)) (set! x 2) (list y (get)))) (1 2))
 ((run '(list (or #f 1 2) (and 1 2) (cond ((assv 1 '((1 . 2))) => cdr)) (case 2.5 ((2.5) 'a))))
  (1 2 2 a))
 ((run '(let ((x '(2 3))) `(1 ,@x #(,(car x)) . 4))) (1 2 3 #(2) . 4))
 ((run '(do ((v (make-vector 2)) (i 0 (+ i 1))) ((= i 2) v) (vector-set! v i i))) #(0 1))
 ((run '(let-values (((a . b) (values 1 2)) ((c d) (floor/ 7 2))) (list a b c d))) (1 (2) 3 1))
 ((all-values (run '(values 1 2))) (1 2))
 ((run '(force (delay-force (delay 5)))) 5)
 ((run '(let ((p (make-parameter 1))) (list (parameterize ((p 2)) (p)) (p)))) (2 1))
 ((run '(guard (e ((symbol? e) e)) (raise 'caught))) caught)
 ((run '(cond-expand ((library (scheme base)) 'yes) (else 'no))) yes))

;; Definitions stay in their environment.
(check
 ((begin (run '(define (early) (late))) (run '(define (late) 'late)) (run '(early))) late)
 ((run '(define-values (q r) (floor/ 7 2)) '(list q r)) (3 1))
 ((begin (run '(define-syntax swap!
                 (syntax-rules () ((_ a b) (let ((t a)) (set! a b) (set! b t))))))
         (run '(let ((t 1) (u 2)) (swap! t u) (list t u))))
  (2 1))
 ((run '(define-record-type <box> (box v) box? (v unbox set-box!))
       '(let ((b (box 1))) (set-box! b 2) (list (unbox b) (box? b) (box? 1))))
  (2 #t #f))
 ((written (run '(list (box 1)))) "(#<box>)")
 ((run '(define (fresh) (define-record-type t (make) is?) (cons make is?))
       '(let ((a (fresh)) (b (fresh))) (list ((cdr a) ((car a))) ((cdr a) ((car b))))))
  (#t #f))
 ((message-of (lambda () (eval 'early (environment '(scheme base))))) ("unbound variable `early`")))

;; Data keep their identity, whatever they are.
(define cycle (list 1 2))
(set-cdr! (cdr cycle) cycle)
(define text (string #\a #\" #\x0 #\λ))
(check
 ((map (lambda (object) (eq? object (run (list 'quote object))))
       (list cycle text (vector cycle) car (eof-object) (make-point 1)))
  (#t #t #t #t #t #t))
 ((run (list point-x (make-point 3))) 3)
 ((begin (run `(define-syntax constants
                 (syntax-rules ()
                   ((_ x) '(x |a b| ,text #\space 1/3 -0.5 1+2i #u8(1) #(x) ,cons)))))
         (let ((made (run '(constants y))))
           (list (equal? (list-copy made)
                         (list 'y '|a b| text #\space 1/3 -0.5 1+2i #u8(1) #(y) cons)))))
  (#t)))

;; Long strings do too, though the expander is not shown them.
(define long (make-string 5000 #\a))
(check
 ((eq? long (run `(define-syntax keep (syntax-rules () ((_) ,long))) '(keep))) #t)
 ((complaint `(define-syntax pick (syntax-rules () ((_ ,long) 1))))
  ("this object cannot be a part of a pattern")))

;; An environment has what it imports, and shares its libraries with the program.
(define counter (environment '(scheme base) '(prefix (support counter) c:)))
(check
 ((list (next!) (eval '(c:next!) counter) (next!)) (1 2 3))
 ((list (eval '(c:bump! 2) counter) (bump! 3)) (2 5))
 ((eval '(let ((double #f)) (c:twice 4)) counter) 8)
 ((point-x (eval '(c:make-point 7) counter)) 7)
 ((message-of (lambda () (eval '(set! c:next! 1) counter)))
  ("cannot assign to the imported variable" next!))
 ((complaint '(sin 0)) ("unbound variable `sin`; add (import (scheme inexact))"))
 ((run '(import (scheme inexact)) '(sin 0)) 0)
 ((eval '(exact->inexact 1/2) (scheme-report-environment 5)) 0.5)
 ((eval '((lambda (x) (if x 'yes 'no)) #f) (null-environment 5)) no)
 ((fails? (lambda () (eval 'car (null-environment 5)))) #t)
 ((fails? (lambda () (eval 1 (environment '(no such library))))) #t)
 ((eval '(begin (define-library (made here) (export x) (import (scheme base)) (begin (define x 9)))
                (import (made here))
                (iota 2 x))
        (interaction-environment))
  (9 10)))

;; Errors can be caught, and leave the environment as it was.
(check
 ((complaint '(car 5)) ("car: expected a pair, got 5"))
 ((complaint '(+ 'a 1)) ("+: expected a number, got a"))
 ((complaint '(early 1)) ("early: wrong number of arguments: got 1, expected 0"))
 ((complaint '(unbox 1)) ("unbox: expected a record of type box, got 1"))
 ((complaint '(let () (define-record-type t (make x) t? (x get set)) (set "a" 2)))
  ("set: expected a record of type t, got \"a\""))
 ((complaint '(define-values (a b) 1)) ("define-values: expected 2 values, got 1"))
 ((complaint '(letrec ((a b) (b 1)) a)) ("b is used before its definition has run"))
 ((complaint '(let ((x 1)) (if))) ("malformed `if`; write (if test consequent [alternative])"))
 ((complaint 'y) ("unbound variable `y`"))
 ((complaint cycle) ("a call must be a proper list"))
 ((run '(early)) late))

;; Tail calls take no stack, and continuations pass in and out.
(check
 ((run '(let loop ((n 0)) (cond ((= n 500) n) (else (apply loop (list (+ n 1))))))) 500)
 ((call/cc (lambda (k) (run `(+ 1 (,k 'out))))) out)
 ((run '(let ((k #f) (seen '()))
          (let ((n (call/cc (lambda (c) (set! k c) 0))))
            (set! seen (cons n seen))
            (if (< n 2) (k (+ n 1)) seen))))
  (2 1 0)))

(with-output-to-file "loaded.scm" (lambda () (write '(define a 1)) (write '(define b (+ a 1)))))
(load "loaded.scm" base)
(check ((run 'b) 2))

(report)
