; R7RS 6.3: booleans.
; HRAC_GC_EVERY=1K
(include "support/check.scm")

(check ((map not '(#t #f 0 ())) (#f #t #f #f))
       ((map boolean? '(#true #false 0 ())) (#t #t #f #f))
       ((list (boolean=? #t #t) (boolean=? #f #f #f) (boolean=? #t #t #f)) (#t #t #f)))

(report)
