; Keeps one pair after each run of garbage, and then needs room for vectors among those pairs.
(define latest '())

(define (churn length)
  (set! latest (make-list length length))
  (car latest))

(define (gather count kept)
  (if (= count 0)
      kept
      (gather (- count 1) (cons (churn (+ 150 (modulo count 100))) kept))))

(define (tables count)
  (if (= count 0)
      '()
      (cons (make-vector 200 count) (tables (- count 1)))))

(let* ((kept (gather (read) '()))
       (rows (tables 1000)))
  (+ (apply + kept) (apply + (map (lambda (row) (vector-ref row (length latest))) rows))))
