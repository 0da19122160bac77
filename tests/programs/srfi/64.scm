;;; SRFI 64, but for test-read-eval-string, which brings eval with it.  HRAC_GC_EVERY=1K

(import (scheme base) (scheme file) (scheme write) (srfi 64))
(include "../r7rs/support/check.scm")

;; What OBSERVE gives at the end of each test that THUNK runs.
(define (observations observe thunk)
  (let ((runner (test-runner-null)))
    (test-runner-aux-value! runner '())
    (test-runner-on-test-end!
     runner
     (lambda (runner)
       (test-runner-aux-value! runner (cons (observe runner) (test-runner-aux-value runner)))))
    (test-with-runner runner (thunk))
    (reverse (test-runner-aux-value runner))))

(define-syntax observed
  (syntax-rules ()
    ((_ observe form ...) (observations observe (lambda () form ...)))))

(define-syntax kinds
  (syntax-rules ()
    ((_ form ...) (observed test-result-kind form ...))))

(define (properties . keys)
  (lambda (runner) (map (lambda (key) (test-result-ref runner key 'none)) keys)))

(define (run . names) (for-each (lambda (name) (test-assert name #t)) names))

(define events '())
(define (event! . event) (set! events (cons event events)))
(define (take-events!) (let ((all (reverse events))) (set! events '()) all))

;;; Tests

(check
 ((kinds (test-assert 1) (test-assert "a" #f) (test-assert (car 0))) (pass fail fail))
 ((kinds (test-eq 'a 'a) (test-eq "a" (list 1) (list 1))) (pass fail))
 ((kinds (test-eqv 1.5 1.5) (test-eqv "a" 1 1.0)) (pass fail))
 ((kinds (test-equal '(1) (list 1)) (test-equal "a" (raise 1) 1)) (pass fail))
 ((kinds (test-approximate 1 1.5 0.5) (test-approximate "a" 1 0.4 0.5) (test-approximate 1 'a 1))
  (pass fail fail))
 ((kinds (test-error (raise #f)) (test-error 1) (test-error #t (car 0)) (test-error "a" 'b (car 0)))
  (pass fail pass pass))
 ((kinds (test-error symbol? (raise 'a)) (test-error symbol? (raise 1)) (test-error car (raise 1)))
  (pass fail fail))
 ((observed test-runner-test-name (test-assert #t) (test-error "a" 1) (test-error #t 1))
  ("" "a" ""))
 ((observed (properties 'test-name 'expected-value 'actual-value 'actual-error 'expected-error)
    (test-eqv "a" 1 2)
    (test-eqv 1 (raise 'oops))
    (test-error (raise 'oops))
    (test-eqv "outer" 3 (begin (test-assert "inner" 4) 3)))
  (("a" 1 2 none none) (none 1 none oops none) (none none none oops #t)
   ("inner" none 4 none none) ("outer" 3 3 none none)))
 ((observed (properties 'source-form) (test-eq "a" 1 (+ 1))) (((test-eq "a" 1 (+ 1))))))

;;; Specifiers

(check
 ((kinds (test-skip 2) (test-assert (event! 'ran)) (run "b" "c")) (skip skip pass))
 ((take-events!) ())
 ((kinds (test-skip "b") (test-skip (test-match-nth 3)) (run "a" "b" "c" "d"))
  (pass skip skip pass))
 ((kinds (test-skip (test-match-any (test-match-name "a") (test-match-nth 3 2))) (run "a" "" "" ""))
  (skip pass skip skip))
 ((kinds (test-skip (test-match-all "a" 2)) (run "b" "a" "a")) (pass skip pass))
 ((kinds (test-expect-fail 2) (test-assert #f) (run "a" "b")) (xfail xpass pass))
 ((observed test-passed? (test-expect-fail 2) (test-assert #f) (run "a" "b")) (#f #t #t))
 ((kinds (test-group "g" (test-skip "a") (test-expect-fail "b") (run "a" "b")) (run "a" "b"))
  (skip xpass pass pass))
 ((kinds (test-skip "g") (test-group "g" (run "a")) (test-begin "g") (run "b") (test-end)) (pass))
 ((kinds (test-apply "a" "c" (lambda () (test-group "g" (run "a" "b" "c")))) (run "b"))
  (pass skip pass pass))
 ((kinds (test-apply (test-runner-null) (lambda () (run "a"))) (test-apply (lambda () (run "a"))))
  (pass)))

;;; Groups and callbacks

(define runner (test-runner-null))

(define (trace! set-callback! label observe)
  (set-callback! runner (lambda (runner . rest) (apply event! label (observe runner) rest))))

(trace! test-runner-on-test-begin! 'test test-result-kind)
(trace! test-runner-on-group-begin! 'begin test-runner-group-path)
(trace! test-runner-on-group-end! 'end test-runner-group-stack)
(trace! test-runner-on-bad-count! 'count test-runner-test-name)
(trace! test-runner-on-bad-end-name! 'name test-runner-test-name)
(trace! test-runner-on-final! 'final test-runner-group-path)

(define (counts)
  (list (test-runner-pass-count runner) (test-runner-fail-count runner)
        (test-runner-xpass-count runner) (test-runner-xfail-count runner)
        (test-runner-skip-count runner)))

(test-with-runner runner
  (test-begin "a" 9)
  (test-skip 2)
  (test-group "skipped")
  (run "x")
  (guard (condition (else (event! condition)))
    (test-group-with-cleanup "b"
      (define name "y")
      (test-expect-fail 1)
      (run name name)
      (raise 'oops)
      (event! 'cleanup)))
  (test-end "c"))

(define archive (test-result-alist runner))

(check
 ((take-events!)
  ((begin () "a" 9) (test skip) (begin ("a") "b" #f) (test xfail) (test #f) (cleanup)
   (end ("b" "a")) (oops) (name "a" "a" "c") (count "a" 3 9) (end ("a")) (final ())))
 ((counts) (1 0 1 0 2))
 ((test-with-runner runner (list (test-result-kind) (test-passed?))) (pass #t))
 ((begin (test-result-set! runner 'k 1) (test-result-set! runner 'k 2) (test-result-ref runner 'k))
  2)
 ((begin (test-result-remove runner 'k) (test-result-ref runner 'k)) #f)
 ((begin (test-result-clear runner) (test-result-alist runner)) ())
 ((assq 'result-kind archive) (result-kind . pass))
 ((begin (test-runner-reset runner) (counts)) (0 0 0 0 0))
 ((map test-runner? (list runner (test-runner-create) 1)) (#t #t #f))
 ((eq? (test-runner-factory) test-runner-simple) #t)
 ((parameterize ((test-runner-factory (lambda () runner)))
    (test-apply (lambda () (run "a")))
    (test-apply (lambda () (test-group "g")))
    (map car (take-events!)))
  (test final begin end final))
 ((map (lambda (callback simple) (eq? (callback (test-runner-simple)) simple))
       (list test-runner-on-test-begin test-runner-on-test-end test-runner-on-group-begin
             test-runner-on-group-end test-runner-on-bad-count test-runner-on-bad-end-name
             test-runner-on-final)
       (list test-on-test-begin-simple test-on-test-end-simple test-on-group-begin-simple
             test-on-group-end-simple test-on-bad-count-simple test-on-bad-end-name-simple
             test-on-final-simple))
  (#t #t #t #t #t #t #t)))

(check-fails
 (test-runner-get) (test-assert #t) (test-end) (kinds (test-end)) (kinds (test-skip 'a))
 (test-begin "a" -1) (test-runner-current 1) (test-runner-factory 1) (test-match-nth "a")
 (test-on-bad-end-name-simple runner "a" "b") (test-apply runner))

;;; The simple runner

(test-begin "simple" 1)
(check ((eq? (test-runner-get) (test-runner-current)) #t))

;; The file's name depends on where the test is built.
(test-runner-on-test-begin! (test-runner-get)
                            (lambda (runner) (test-result-set! runner 'source-file "FILE")))

(test-group "inner"
  (test-equal "values" "a" 'b)
  (test-assert (pair? 1))
  (test-eqv "raises" 1 (error "bad:" "x"))
  (test-error "returns" #t 1)
  (test-error "other" string? (raise 'oops)))
(test-skip 1)
(test-expect-fail 3)
(test-assert #f)
(test-assert #f)
(run "surprise" "fine")
(test-end "simple")

(check
 ((test-runner-current) #f)
 ((let ((file "srfi-64.log"))
    (test-with-runner (test-runner-simple file) (test-eqv "sum" 2 (+ 1 1)))
    (let ((text (call-with-input-file file (lambda (port) (read-string 27 port)))))
      (delete-file file)
      text))
  "PASS sum: expected 2, got 2"))

(report)
