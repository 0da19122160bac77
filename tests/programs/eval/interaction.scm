;;; A program without an import shares its top level with eval.  HRAC_GC_EVERY=2K
(load "support/helpers.scm")

(define limit 1)
(define (scaled x) (* x limit))
(define (show . items) (write items) (newline))

(show (loaded-early 2) (eval '(unless-zero limit (scaled 5)) (interaction-environment)))

(eval '(set! limit 3) (interaction-environment))
(eval '(define (loaded-early x) 'replaced))
(show (scaled 5) (loaded-early 2))

;; Only eval defines these.
(show (guard (e (#t (error-object-message e))) made-by-eval))
(eval '(define made-by-eval 'here))
(with-output-to-file "later.scm" (lambda () (write '(define (from-file) (list limit made-by-eval)))))
(load (string-append "later" ".scm"))
(show (from-file))

(show (guard (e (#t (error-object-message e))) (eval 'defined-last)))
(define defined-last 0)
