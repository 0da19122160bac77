; Huge vectors hold the only links to young objects: by their filler, a store and a copy.
(define (churn) (length (iota 100000)))

(define (total vector)
  (do ((index 0 (+ index 1))
       (total 0 (+ total (car (vector-ref vector index)))))
      ((= index (vector-length vector)) total)))

(define (round length)
  (let ((first (make-vector length (list (- (churn) 99999)))))
    (churn)
    (vector-set! first (quotient length 2) (list 2))
    (let ((second (vector-copy first)))
      (vector-fill! first #f)
      (churn)
      (- (total second) length))))

(let ((length (read)))
  (map (lambda (n) (round (+ length n))) '(0 1 2)))
