;;; List procedures beyond the report, as SRFI 1 and R6RS define them.

(define (first items) (car items))
(define (second items) (cadr items))
(define (third items) (caddr items))
(define (last items) (car (last-pair items)))

(define (last-pair items)
  (if (pair? (cdr items)) (last-pair (cdr items)) items))

(define (cons* item . others) (prepend-all item others))

(define (prepend-all item others)
  (if (null? others)
      item
      (cons item (prepend-all (car others) (cdr others)))))

(define iota
  (case-lambda
    ((count) (list-tabulate count (lambda (index) index)))
    ((count start) (iota count start 1))
    ((count start step) (list-tabulate count (lambda (index) (+ start (* index step)))))))

(define (list-tabulate count make-item)
  (check-count count)
  (let loop ((index 0))
    (if (eq? index count)
        '()
        (cons (make-item index) (loop (%fx-add index 1))))))

(define (take items count)
  (if (eq? (check-count count) 0)
      '()
      (cons (car items) (take (cdr items) (%fx-sub count 1)))))

(define (drop items count) (list-tail items count))

;;; Selecting

(define (filter keep? items)
  (if (pair? items)
      (let ((item (car items)) (rest (cdr items)))
        (if (keep? item)
            (cons item (filter keep? rest))
            (filter keep? rest)))
      (at-end items '())))

(define (remove drop? items) (filter (lambda (item) (not (drop? item))) items))
(define (delete object items) (remove (lambda (item) (equal? object item)) items))

(define (partition keep? items)
  (let loop ((items items) (kept '()) (others '()))
    (if (pair? items)
        (let ((item (car items)) (rest (cdr items)))
          (if (keep? item)
              (loop rest (cons item kept) others)
              (loop rest kept (cons item others))))
        (at-end items (values (reverse kept) (reverse others))))))

(define (find wanted? items) (search-element (item items) (wanted? item)))

(define (any test items)
  (if (pair? items)
      (let ((rest (cdr items)))
        (or (test (car items)) (any test rest)))
      (at-end items #f)))

(define (every test items)
  (let loop ((items items) (result #t))
    (cond ((not result) #f)
          ((pair? items) (loop (cdr items) (test (car items))))
          (else (at-end items result)))))

(define (filter-map procedure items)
  (if (pair? items)
      (let* ((rest (cdr items))
             (result (procedure (car items))))
        (if result
            (cons result (filter-map procedure rest))
            (filter-map procedure rest)))
      (at-end items '())))

(define append-map
  (case-lambda
    ((procedure items) (concatenate (map-one procedure items)))
    ((procedure items . others) (concatenate (map-many procedure (cons items others))))))

;;; Folding

(define fold
  (case-lambda
    ((combine result items)
     (if (pair? items)
         (let ((rest (cdr items)))
           (fold combine (combine (car items) result) rest))
         (at-end items result)))
    ((combine result items . others)
     (fold (lambda (row result) (apply combine (append row (list result))))
           result
           (map-many list (cons items others))))))

(define fold-left
  (case-lambda
    ((combine result items)
     (if (pair? items)
         (let ((rest (cdr items)))
           (fold-left combine (combine result (car items)) rest))
         (at-end items result)))
    ((combine result items . others)
     (fold-left (lambda (result row) (apply combine result row))
                result
                (map-many list (cons items others))))))

(define fold-right
  (case-lambda
    ((combine result items)
     (if (pair? items)
         (combine (car items) (fold-right combine result (cdr items)))
         (at-end items result)))
    ((combine result items . others)
     (fold-right (lambda (row result) (apply combine (append row (list result))))
                 result
                 (map-many list (cons items others))))))

(define (reduce combine default items)
  (if (null? items)
      default
      (fold combine (car items) (cdr items))))

;;; Sorting

;; A stable merge sort.
(define (list-sort less? items)
  (define (merge left right)
    (cond ((null? left) right)
          ((null? right) left)
          ((less? (car right) (car left)) (cons (car right) (merge left (cdr right))))
          (else (cons (car left) (merge (cdr left) right)))))
  (define (merge-neighbours runs)
    (if (and (pair? runs) (pair? (cdr runs)))
        (let ((rest (cddr runs)))
          (cons (merge (car runs) (cadr runs)) (merge-neighbours rest)))
        runs))
  (let loop ((runs (map-one (lambda (item) (cons item '())) items)))
    (cond ((null? runs) '())
          ((null? (cdr runs)) (car runs))
          (else (loop (merge-neighbours runs))))))

;; Implementations differ on the order of the arguments, so both orders are accepted.
(define (sort items less?)
  (if (procedure? items)
      (list-sort items less?)
      (list-sort less? items)))
