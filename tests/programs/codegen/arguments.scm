;; Closures take any number of arguments, in registers and beyond, while collections run.
(import (scheme base) (scheme case-lambda) (scheme write))

(define procedures
  (list (lambda rest rest)
        (lambda (a . rest) (list a rest))
        (lambda (a b c d . rest) (list a b c d rest))
        (lambda (a b c d e f . rest) (list a b c d e f rest))
        (lambda (a b c d e f g) (list g f e d c b a))
        (case-lambda
          (() 'none)
          ((a b c d e) (list 'five e a))
          ((a b . rest) (list 'many b rest)))))

(define-syntax attempt
  (syntax-rules ()
    ((_ call ...)
     (begin (begin (write (guard (condition (#t 'refused)) call))
                   (display " "))
            ...
            (newline)))))

(for-each (lambda (f)
            (attempt (f)
                     (f (list 1))
                     (f (list 1) (list 2) (list 3))
                     (f (list 1) (list 2) (list 3) (list 4))
                     (f (list 1) (list 2) (list 3) (list 4) (list 5))
                     (f (list 1) (list 2) (list 3) (list 4) (list 5) (list 6) (list 7))
                     (apply f (list 1) (map list '(2 3 4 5 6 7)))
                     (pair? (apply f (make-list 300 'x)))))
          procedures)
