;;; Loops that capture run in constant space.  HRAC_MAX_HEAP=2M HRAC_MAX_STACK=256K HRAC_GC_EVERY=1M
(import (scheme base) (scheme write))

(define latest #f)

;; The receiver is called in tail position.
(define (capture-in-tail n)
  (if (= n 0) 'done (call/cc (lambda (k) (set! latest k) (capture-in-tail (- n 1))))))

(define (jump-back n)
  (let ((left (call/cc (lambda (k) (set! latest k) n))))
    (if (= left 0) 'done (latest (- left 1)))))

;; Two coroutines, of which each holds only its latest continuation.
(define (take-turns n)
  (define (echo other) (echo (call/cc other)))
  (let play ((other (call/cc echo)) (n n))
    (if (= n 0) 'done (play (call/cc other) (- n 1)))))

(write (list (capture-in-tail 200000) (jump-back 200000) (take-turns 200000)))
(newline)
