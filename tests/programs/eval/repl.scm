;;; An error at the REPL ends only its own evaluation.  HRAC_MAX_STACK=2M HRAC_GC_EVERY=1M
(import (scheme base) (scheme write) (hrac repl))

(define (session . lines)
  (let ((text (open-output-string)))
    (for-each (lambda (line) (write-string line text) (newline text)) lines)
    (parameterize ((current-error-port (current-output-port)))
      (repl (open-input-string (get-output-string text))))))

(session "(define kept 1)"
         "(define closed (open-output-string))"
         "(close-port closed)"
         "(parameterize ((current-output-port closed) (current-error-port closed)) (display 1))"
         "kept")

;; The stack fills in evaluated code, in built-in procedures and in the expander.
(session "(define (nest n) (do ((n n (- n 1)) (x '() (list x))) ((= n 0) x)))"
         "(let deep () (dynamic-wind list deep (lambda () kept)))"
         "(fold-right + 0 (iota 300000))"
         "(call-with-output-string (lambda (port) (write (nest 300000) port)))"
         "(read (open-input-string (make-string 300000 #\\()))"
         "(force (do ((n 300000 (- n 1)) (p (delay 0) (delay (force p)))) ((= n 0) p)))"
         "(define-syntax endless (syntax-rules () ((_) (+ 1 (endless)))))"
         "(endless)"
         "kept")

;; No part of an entry with a read error runs.
(session "(set! kept 2) (begin #<bad> (set! kept 3)"
         "  \")\" #\\) #| ) |# ; )"
         "  (set! kept 4))"
         "(set! kept 5))"
         "(list\tkept '"
         "  a)"
         "(set! kept 6) (oops")
(session "kept")

;; Records show their fields.
(session "(define-record-type node (node value next) node? (value value) (next next set-next!))"
         "(define ring (node \"a\" #f))"
         "(set-next! ring (node '#(1 2) (list ring)))"
         "ring"
         "(write ring) (newline)"
         "(list 1 (node 2 3))"
         "(raise ring)"
         "(do ((n 0 (+ n 1)) (chain '() (node n chain))) ((= n 100000) chain))"
         "(guard (e (#t e)) (error \"wrong:\" 1 \"two\"))")
