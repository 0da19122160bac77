;; A loop that an interpreter runs. Chez's `eval` would compile it, so its prelude makes that `interpret`.
(write (eval '(let loop ((i 0) (sum 0)) (if (< i 50000000) (loop (+ i 1) (+ sum i)) sum))
             (interaction-environment)))
(newline)
