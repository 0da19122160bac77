;;; Lists.
;;;
;;; Lists are built by plain recursion, never with set-cdr!: a field that is written costs the heap
;;; analyses precision, and the optimiser makes loops of such recursion.  A walk takes the cdr
;;; before it calls a procedure on the car, so that the call does not keep the pair alive.

(define (list . items) items)

;; RESULT, provided that a walk stopped at the END of a proper list.
(define (at-end end result)
  (if (null? end)
      result
      (%fail "expected a list, but it ends in" end)))

(define (list? object)
  (let race ((hare object) (tortoise object))
    (cond ((not (pair? hare)) (null? hare))
          ((not (pair? (cdr hare))) (null? (cdr hare)))
          ((eq? (cddr hare) (cdr tortoise)) #f)
          (else (race (cddr hare) (cdr tortoise))))))

(define (length items)
  (let loop ((items items) (count 0))
    (cond ((not (pair? items)) (at-end items count))
          (else
           ;; Only a very long list pays for the search for a cycle.
           (when (eq? count 50000000) (%cold) (check-not-circular items))
           (loop (cdr items) (%fx-add count 1))))))

(define (check-not-circular items)
  (unless (list? items)
    (%fail "expected a list, but it is circular or improper" (%unspecified))))

(define make-list
  (case-lambda
    ((count) (make-list count (%unspecified)))
    ((count fill)
     (let loop ((count (check-count count)) (result '()))
       (if (eq? count 0)
           result
           (loop (%fx-sub count 1) (cons fill result)))))))

(define append
  (case-lambda
    ((front back) (append-two front back))
    ((front middle back) (append-two front (append-two middle back)))
    (lists (concatenate lists))))

(define (append-two front back)
  (if (pair? front)
      (cons (car front) (append-two (cdr front) back))
      (at-end front back)))

(define (concatenate lists)
  (cond ((null? lists) '())
        ((null? (cdr lists)) (car lists))
        (else (append-two (car lists) (concatenate (cdr lists))))))

(define (reverse items) (append-reverse items '()))

(define (append-reverse items tail)
  (if (pair? items)
      (append-reverse (cdr items) (cons (car items) tail))
      (at-end items tail)))

(define (list-copy items)
  (if (pair? items)
      (cons (car items) (list-copy (cdr items)))
      items))

(define (list-tail items count)
  (let loop ((items items) (count (check-count count)))
    (if (eq? count 0)
        items
        (loop (cdr items) (%fx-sub count 1)))))

(define (list-ref items index) (car (list-tail items index)))
(define (list-set! items index object) (set-car! (list-tail items index) object))

;;; Searching

;; The first tail of ITEMS whose car, as ITEM, passes TEST.
(define-syntax search
  (syntax-rules ()
    ((_ (item items) test)
     (let loop ((rest items))
       (cond ((not (pair? rest)) (at-end rest #f))
             ((let ((item (car rest))) test) rest)
             (else (loop (cdr rest))))))))

;; The first element of ITEMS that, as ITEM, passes TEST.
(define-syntax search-element
  (syntax-rules ()
    ((_ (item items) test)
     (let loop ((rest items))
       (if (pair? rest)
           (let ((item (car rest)))
             (if test item (loop (cdr rest))))
           (at-end rest #f))))))

(define (memq object items) (search (item items) (eq? object item)))
(define (memv object items) (search (item items) (eqv? object item)))

(define member
  (case-lambda
    ((object items) (search (item items) (equal? object item)))
    ((object items same?) (search (item items) (same? object item)))))

(define (assq key entries) (search-element (entry entries) (eq? key (car entry))))
(define (assv key entries) (search-element (entry entries) (eqv? key (car entry))))

(define assoc
  (case-lambda
    ((key entries) (search-element (entry entries) (equal? key (car entry))))
    ((key entries same?) (search-element (entry entries) (same? key (car entry))))))

;;; Mapping

(define map
  (case-lambda
    ((procedure items) (map-one procedure items))
    ((procedure left right) (map-two procedure left right))
    ((procedure items . others) (map-many procedure (cons items others)))))

(define (map-one procedure items)
  (if (pair? items)
      (let ((rest (cdr items)))
        (cons (procedure (car items)) (map-one procedure rest)))
      (at-end items '())))

(define (map-two procedure left right)
  (cond ((not (pair? left)) (at-end left '()))
        ((not (pair? right)) (at-end right '()))
        (else
         (let ((left-rest (cdr left)) (right-rest (cdr right)))
           (cons (procedure (car left) (car right))
                 (map-two procedure left-rest right-rest))))))

(define (map-many procedure lists)
  (if (all-pairs? lists)
      (let ((rests (cdrs lists)))
        (cons (apply procedure (cars lists)) (map-many procedure rests)))
      '()))

(define for-each
  (case-lambda
    ((procedure items)
     (let loop ((items items))
       (if (pair? items)
           (let ((rest (cdr items)))
             (procedure (car items))
             (loop rest))
           (at-end items (%unspecified)))))
    ((procedure left right)
     (let loop ((left left) (right right))
       (cond ((not (pair? left)) (at-end left (%unspecified)))
             ((not (pair? right)) (at-end right (%unspecified)))
             (else
              (let ((left-rest (cdr left)) (right-rest (cdr right)))
                (procedure (car left) (car right))
                (loop left-rest right-rest))))))
    ((procedure items . others)
     (let loop ((lists (cons items others)))
       (when (all-pairs? lists)
         (let ((rests (cdrs lists)))
           (apply procedure (cars lists))
           (loop rests)))))))

(define (all-pairs? lists)
  (cond ((null? lists) #t)
        ((pair? (car lists)) (all-pairs? (cdr lists)))
        (else (at-end (car lists) #f))))

(define (cars lists)
  (if (null? lists) '() (cons (caar lists) (cars (cdr lists)))))

(define (cdrs lists)
  (if (null? lists) '() (cons (cdar lists) (cdrs (cdr lists)))))
