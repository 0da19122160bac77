; Streams, chains of delay-force and calls in tail position run in constant space.
; HRAC_MAX_HEAP=8M HRAC_MAX_STACK=1M HRAC_GC_EVERY=1M
(define size 400000)

(define (from n) (delay (cons n (from (+ n 1)))))

(define (stream-filter keep? stream)
  (delay-force
   (let ((cell (force stream)))
     (if (keep? (car cell))
         (delay (cons (car cell) (stream-filter keep? (cdr cell))))
         (stream-filter keep? (cdr cell))))))

(define (stream-ref stream index)
  (if (= index 0)
      (car (force stream))
      (stream-ref (cdr (force stream)) (- index 1))))

(define (chain n) (if (= n 0) (delay 'chain) (delay-force (chain (- n 1)))))
(define (by-apply n) (if (= n 0) 'apply (apply by-apply (list (- n 1)))))
(define (by-call/cc n) (if (= n 0) 'call/cc (call/cc (lambda (k) (by-call/cc (- n 1))))))
(define (by-values n) (if (= n 0) 'values (call-with-values (lambda () (- n 1)) by-values)))
(define (by-guard n) (if (= n 0) 'guard (guard (rest (#t (by-guard rest))) (raise (- n 1)))))

(list (stream-ref (from 0) size)
      (stream-ref (stream-filter (lambda (n) (= 0 (modulo n size))) (from 1)) 1)
      (force (chain size))
      (by-apply size)
      (by-call/cc size)
      (by-values size)
      (by-guard size))
