; SRFI 28: basic format strings.
(import (scheme base) (scheme write) (srfi 28))
(include "../r7rs/support/check.scm")

(check ((format "") "")
       ((format "λ ~a, ~s" "x" "x") "λ x, \"x\"")
       ((format "~a~s~%~~a" '(#\a "b") '(#\a "b")) "(a b)(#\\a \"b\")\n~a")
       ((format "~a" "~a" 'unused) "~a")
       ((format #f "~s\f\v" 1) "1\xc;\xb;")
       ((let ((port (open-output-string)))
          (format port "~a" 1)
          (parameterize ((current-output-port port)) (format #t "~a" 2))
          (get-output-string port))
        "12"))

(check-fails (format "~a") (format "~s ~s" 1) (format "end~") (format "~q" 1) (format #f) (format 1 "text"))

(report)
