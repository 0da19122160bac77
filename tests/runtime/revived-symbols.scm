; Asks again for symbols that have just died, in a table that takes many slices to sweep.
(define (name n) (string->symbol (number->string n)))

(define crowd (length (map symbol->string (map name (iota 100000)))))

(define ring (make-vector 7 #f))

(do ((n 0 (+ n 1))
     (faults 0 (let* ((slot (modulo n 7)) (old (vector-ref ring slot)))
                 (vector-set! ring slot (name (modulo n 23)))
                 (if (and old (not (eq? old (name (modulo (- n 7) 23))))) (+ faults 1) faults))))
    ((= n 100000) (list crowd faults)))
