;;; Loops in eval, and loops of it, run in constant space.
;;; HRAC_MAX_HEAP=4M HRAC_MAX_STACK=512K HRAC_GC_EVERY=1M
(import (scheme base) (scheme write) (scheme eval))

(write (eval '(let loop ((n 0)) (and #t (or (= n 200000) (begin (let () (loop (+ n 1)))))))
             (environment '(scheme base))))

(define (through-eval n)
  (if (= n 0) 'done (eval (list through-eval (- n 1)) (environment))))
(write (through-eval 20000))
(newline)
