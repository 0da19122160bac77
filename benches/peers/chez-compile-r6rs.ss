;;; scheme --script chez-compile-r6rs.ss PROGRAM OUTPUT LIBRARY-DIRECTORY...
;;; Compiles a program and its libraries as one unit, at Chez's highest level that keeps the safety checks.
;;; Libraries that hrac has built in, such as the SRFIs, are sought last, in CHEZSCHEMELIBDIRS.

(define (compile-with-libraries program output . directories)
  (parameterize ((optimize-level 2)
                 (generate-inspector-information #f)
                 (generate-wpo-files #t)
                 (compile-imported-libraries #t)
                 (library-directories (map (lambda (source) (cons source (path-parent output)))
                                           (append directories (map car (library-directories))))))
    (compile-program program (string-append output ".so"))
    ;; The libraries stay visible, since a program may name them to eval.
    (compile-whole-program (string-append output ".wpo") output #t)))

(apply compile-with-libraries (command-line-arguments))
