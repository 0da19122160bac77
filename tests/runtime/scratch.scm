; Each step makes a scratch vector of one size, and keeps a vector of another.
(define (run count scratch-length kept-length)
  (define (step i)
    (let ((scratch (make-vector scratch-length i)))
      (make-vector kept-length (vector-ref scratch (modulo i scratch-length)))))
  (do ((i 0 (+ i 1))
       (results '() (cons (step i) results)))
      ((= i count) results)))

(apply + (map (lambda (kept) (vector-ref kept 0)) (apply run (read))))
