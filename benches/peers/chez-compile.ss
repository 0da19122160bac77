;;; scheme --script chez-compile.ss SOURCE OUTPUT
;;; Compiles one whole program at Chez's highest level that keeps the safety checks.

(parameterize ((optimize-level 2)
               (generate-inspector-information #f))
  (apply compile-program (command-line-arguments)))
