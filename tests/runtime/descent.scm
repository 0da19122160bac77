; Only a frame far out on the stack holds a young list, while the program collects.
(define (churn count)
  (if (= count 0) 0 (+ (length (reverse (make-list 50 count))) (churn (- count 1)))))

;; It allocates only at the bottom, and now and then on the way back.
(define (descend depth)
  (let ((below (if (= depth 0) (churn 100) (descend (- depth 1)))))
    (if (= (modulo depth 500) 1) (+ below (churn 10)) below)))

(define (hold count depth)
  (let* ((mine (make-list count count))
         (below (descend depth)))
    (+ below (apply + mine))))

(do ((count 1 (+ count 1)) (total 0 (+ total (hold count 5000))))
    ((> count 30) total))
