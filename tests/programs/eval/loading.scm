;;; load reads as the compiler does, one form at a time.  HRAC_GC_EVERY=8K
(import (scheme base) (scheme write) (scheme eval) (scheme repl) (scheme load) (scheme file))
(include "../r7rs/support/check.scm")

(define (value-of name) (eval name (interaction-environment)))

;; The value of x after loading BYTES, and the error if there is one.
(define (load-bytes bytes)
  (call-with-port (open-binary-output-file "loaded.scm") (lambda (port) (write-bytevector bytes port)))
  (guard (e (#t (list (value-of 'x) (read-error? e) (error-object-message e))))
    (load "loaded.scm")
    (value-of 'x)))

(define (load-text text) (load-bytes (string->utf8 text)))

;; TEXT with zero bytes before and after each character.
(define (widened before text after)
  (apply bytevector-append
         (map (lambda (char)
                (bytevector-append (make-bytevector before 0) (string->utf8 (string char))
                                   (make-bytevector after 0)))
              (string->list text))))

(check
 ((load-text "\xfeff;(define x 'mark)") mark)
 ((load-text "#!/usr/bin/env hrac\r\n(define x \"a\r\nb\")\x1a;") "a\nb")
 ((load-text "#lang r7rs\n#!r7rs (define x (list \"\\f\" #\\nul (eof-object? '#!eof)))") ("\xc;" #\null #t))
 ((load-text "#!fold-case (DEFINE Y 'A) (DEFINE Z 'B) #!no-fold-case (define x (list y z 'C))") (a b C))
 ((load-text "(define x (let ((c '#0=(1 . #0#))) (eq? c (cdr c))))") #t)
 ((load-bytes (bytevector-append #u8(255 254) (widened 0 "(define x 16)" 1))) 16)
 ((load-bytes (widened 3 "(define x 32)" 0)) 32)
 ((load-bytes (bytevector-append #u8(59 233 10) (string->utf8 "(define x 'comment)"))) comment))

(check
 ((load-text "(define x 1) (define x 2)\n #<bad> (define x 3)")
  (2 #t "unknown syntax `#<bad>`"))
 ((load-text "(define x 4) (list\n  (quote)) (define x 5)")
  (4 #f "malformed `quote`; write (quote datum)"))
 ((guard (e (#t (list (file-error? e) (error-object-irritants e)))) (load "missing.scm"))
  (#t ("missing.scm")))
 ((load-text "(define x '()) (define k #f) (call/cc (lambda (c) (set! k c)))
              (set! x (cons 1 x)) (if (< (length x) 3) (k 0))")
  (1 1 1)))

;; A file of many parts.
(define (repeated count text) (apply string-append (make-list count text)))
(check
 ((load-text (string-append "#!fold-case (define x 0)" (repeated 200 "(SET! X (+ X 1)) ;λ\n") ")"))
  (200 #t "unexpected `)`; nothing is open here")))

(report)
