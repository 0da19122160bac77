; R7RS 6.5: symbols.
; HRAC_GC_EVERY=1K
(include "support/check.scm")

(check ((map symbol? '(a "a" () #f)) (#t #f #f #f))
       ((symbol->string 'Martin) "Martin")
       ((eq? 'known (string->symbol (string-append "kno" "wn"))) #t)
       ((eq? (string->symbol "λ new") (string->symbol (string-append "λ " "new"))) #t)
       ((list (symbol=? 'a 'a 'a) (symbol=? 'a 'a 'b)) (#t #f)))

;; Whether a name of SIZE characters, of which the last is LAST, comes back from its symbol.
(define (keeps-name? size last)
  (let ((name (string-append (make-string (- size 1) #\n) (string last))))
    (string=? name (symbol->string (string->symbol name)))))

(check ((map keeps-name? '(1 64 64 65 65) '(#\x80 #\z #\x141 #\z #\λ)) (#t #t #t #t #t)))

(check-fails (symbol->string "a") (string->symbol 'a))

(report)
