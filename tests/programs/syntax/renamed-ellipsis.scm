; syntax-rules knows its ellipsis and its underscore by their bindings, not by their names.
(import (scheme base) (scheme write) (prefix (scheme base) base:))
(define-syntax tail (syntax-rules () ((_ base:_ base:_ item base:...) '(item base:...))))
(write (list (tail 1 2) (tail 1 2 3 4 5)))
(newline)
(write (let ((... 0) (_ 0))
         (let-syntax ((swap (syntax-rules () ((swap _ ...) '(... _)))))
           (swap 1 2))))
(newline)
