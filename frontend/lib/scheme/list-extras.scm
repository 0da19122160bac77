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

(define delete
  (case-lambda
    ((object items) (remove (lambda (item) (equal? object item)) items))
    ((object items same?) (remove (lambda (item) (same? object item)) items))))

(define (partition keep? items)
  (let loop ((items items) (kept '()) (others '()))
    (if (pair? items)
        (let ((item (car items)) (rest (cdr items)))
          (if (keep? item)
              (loop rest (cons item kept) others)
              (loop rest kept (cons item others))))
        (at-end items (values (reverse kept) (reverse others))))))

(define (find wanted? items) (search-element (item items) (wanted? item)))

;; Both any and every test the last elements in a tail call.
(define any
  (case-lambda
    ((test items)
     (if (pair? items)
         (let ((item (car items)) (rest (cdr items)))
           (if (null? rest)
               (test item)
               (or (test item) (any test rest))))
         (at-end items #f)))
    ((test items . others)
     (let loop ((lists (cons items others)))
       (and (all-pairs? lists)
            (let ((row (cars lists)) (rests (cdrs lists)))
              (if (memq '() rests)
                  (apply test row)
                  (or (apply test row) (loop rests)))))))))

(define every
  (case-lambda
    ((test items)
     (if (pair? items)
         (let ((item (car items)) (rest (cdr items)))
           (if (null? rest)
               (test item)
               (and (test item) (every test rest))))
         (at-end items #t)))
    ((test left right)
     (cond ((not (pair? left)) (at-end left #t))
           ((not (pair? right)) (at-end right #t))
           (else
            (let ((left-rest (cdr left)) (right-rest (cdr right)))
              (if (or (null? left-rest) (null? right-rest))
                  (test (car left) (car right))
                  (and (test (car left) (car right)) (every test left-rest right-rest)))))))
    ((test items . others)
     (let loop ((lists (cons items others)))
       (or (not (all-pairs? lists))
           (let ((row (cars lists)) (rests (cdrs lists)))
             (if (memq '() rests)
                 (apply test row)
                 (and (apply test row) (loop rests)))))))))

(define filter-map
  (case-lambda
    ((procedure items) (filter-map-one procedure items))
    ((procedure left right) (filter values (map-two procedure left right)))
    ((procedure items . others) (filter values (map-many procedure (cons items others))))))

(define (filter-map-one procedure items)
  (if (pair? items)
      (let* ((rest (cdr items))
             (result (procedure (car items))))
        (if result
            (cons result (filter-map-one procedure rest))
            (filter-map-one procedure rest)))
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
    ((combine result left right)
     (cond ((not (pair? left)) (at-end left result))
           ((not (pair? right)) (at-end right result))
           (else
            (let ((left-rest (cdr left)) (right-rest (cdr right)))
              (fold combine (combine (car left) (car right) result) left-rest right-rest)))))
    ((combine result items . others)
     (let loop ((result result) (lists (cons items others)))
       (if (all-pairs? lists)
           (let ((rests (cdrs lists)))
             (loop (apply-to-row combine (cars lists) result) rests))
           result)))))

(define (apply-to-row combine row result) (apply combine (append row (list result))))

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
     (fold-right (lambda (row result) (apply-to-row combine row result))
                 result
                 (map-many list (cons items others))))))

(define (reduce combine default items)
  (if (null? items)
      default
      (fold combine (car items) (cdr items))))
