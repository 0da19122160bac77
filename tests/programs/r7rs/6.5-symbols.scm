; R7RS 6.5: symbols.
; HRAC_GC_EVERY=1K
(include "support/check.scm")

(check ((map symbol? '(a "a" () #f)) (#t #f #f #f))
       ((symbol->string 'Martin) "Martin")
       ((eq? 'known (string->symbol (string-append "kno" "wn"))) #t)
       ((eq? (string->symbol "λ new") (string->symbol (string-append "λ " "new"))) #t)
       ((list (symbol=? 'a 'a 'a) (symbol=? 'a 'a 'b)) (#t #f)))

(check-fails (symbol->string "a") (string->symbol 'a))

(report)
