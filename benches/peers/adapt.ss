;;; scheme --script adapt.ss PEER PROGRAM OUTPUT PRELUDE...
;;; Rewrites a program as one unit that the peer, chez, gambit or guile, can optimise whole.
;;;
;;; Its imports give way to those definitions of the preludes that it mentions, an earlier
;;; prelude's before a later one's. Guile has R7RS, so there they stay. A program without imports
;;; prints its last value, as in hrac.

(define (read-forms path)
  (with-input-from-file path
    (lambda ()
      (do ((form (read) (read)) (forms '() (cons form forms)))
          ((eof-object? form) (reverse forms))))))

(define (starts-with? keyword form)
  (and (pair? form) (eq? (car form) keyword)))

(define (import? form) (starts-with? 'import form))

(define (symbols tree)
  (let walk ((tree tree) (found '()))
    (cond ((pair? tree) (walk (car tree) (walk (cdr tree) found)))
          ((symbol? tree) (cons tree found))
          (else found))))

(define (append-map procedure items) (apply append (map procedure items)))

(define (defined-names form)
  (case (and (pair? form) (car form))
    ((define define-syntax) (list (car (symbols (cadr form)))))
    ((define-values) (symbols (cadr form)))
    ((define-record-type)
     (symbols (list (cadr form)
                    (if (pair? (caddr form)) (caaddr form) (caddr form))
                    (cadddr form)
                    (map cdr (cddddr form)))))
    ((begin) (append-map defined-names (cdr form)))
    (else '())))

;; The definitions that the program needs, directly or through one another, in their order.
(define (needed definitions program)
  (let grow ((chosen '()))
    (let* ((forms (append chosen program))
           (mentioned (symbols forms))
           (defined (append-map defined-names forms))
           (missing? (lambda (name) (and (memq name mentioned) (not (memq name defined)))))
           (next (find (lambda (form) (exists missing? (defined-names form))) definitions)))
      (if next
          (grow (cons next chosen))
          (filter (lambda (form) (memq form chosen)) definitions)))))

(define (printing-last-value forms)
  (let ((reversed (reverse forms)))
    (if (or (null? forms) (pair? (defined-names (car reversed))))
        forms
        (reverse (cons `(let ((value ,(car reversed)))
                          (if (not (eq? value (if #f #f)))
                              (begin (write value) (newline))))
                       (cdr reversed))))))

;; The program may redefine built-in names. Chez's own stay at hand under a prefix.
(define (header peer names imports)
  (case (string->symbol peer)
    ((chez)
     (let ((built-in (filter (lambda (name) (memq name names)) (library-exports '(chezscheme)))))
       `(import (except (chezscheme) ,@built-in) (prefix (chezscheme) chez:))))
    ((gambit)
     `(declare (block) (standard-bindings) (extended-bindings)
               ,@(map (lambda (name) `(not standard-bindings ,name)) names)))
    ((guile) `(import (scheme base) ,@(append-map cdr imports)))))

(define (adapt peer program output . preludes)
  (let* ((forms (read-forms program))
         (body (if (exists import? forms) (remp import? forms) (printing-last-value forms)))
         (unit (append (needed (append-map read-forms preludes) body) body)))
    (with-output-to-file output
      (lambda ()
        (for-each (lambda (form) (write form) (newline))
                  (cons (header peer (append-map defined-names unit) (filter import? forms))
                        unit))))))

(apply adapt (command-line-arguments))
