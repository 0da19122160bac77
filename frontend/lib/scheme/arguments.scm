;;; Checks and loops that many procedures share for their arguments.

(define (check-count count)
  (if (and (%is count fixnum) (%fx-less-equal 0 count))
      count
      (%fail "expected a count or an index, got" count)))

;; Fails unless START and END delimit a part of a sequence of SIZE elements.
(define (check-range start end size)
  (unless (and (%fx-less-equal 0 end) (%fx-less-equal end size))
    (%fail "end out of range:" end))
  (unless (and (%fx-less-equal 0 start) (%fx-less-equal start end))
    (%fail "start out of range:" start)))

;; Whether each argument is RELATED? to the next.  All are compared, so that all are checked.
(define (chain? related? item others)
  (let loop ((item item) (others others) (result #t))
    (if (null? others)
        result
        (loop (car others) (cdr others) (and (related? item (car others)) result)))))

;; A procedure of one or more arguments, true if TEST holds of each two neighbours A and B.
(define-syntax comparison
  (syntax-rules ()
    ((_ (a b) test)
     (case-lambda
       ((a b) test)
       ((left middle right)
        (if (let ((a left) (b middle)) test)
            (let ((a middle) (b right)) test)
            ;; The last argument is checked though it cannot change the result.
            (let ((a right) (b right)) test #f)))
       ((a) (let ((b a)) test #t))
       ((item . others) (chain? (lambda (a b) test) item others))))))

;; Runs BODY with INDEX bound to each fixnum from START up to, but not including, END.
(define-syntax do-range
  (syntax-rules ()
    ((_ (index start end) body ...)
     (let ((limit end))
       (let loop ((index start))
         (when (%fx-less index limit)
           body ...
           (loop (%fx-add index 1))))))))

;; The list of ELEMENT for each INDEX from START up to, but not including, END.
(define-syntax collect-range
  (syntax-rules ()
    ((_ (index start end) element)
     (let loop ((index (%fx-sub end 1)) (result '()))
       (if (%fx-less index start)
           result
           (loop (%fx-sub index 1) (cons element result)))))))

;; A procedure whose last two arguments, START and END, default to all of a sequence of SIZE
;; elements.  Only where they are given are they checked.
(define-syntax range-lambda
  (syntax-rules ()
    ((_ (required ...) (start end size) body ...)
     (case-lambda
       ((required ...)
        (let ((start 0) (end size))
          body ...))
       ((required ... start)
        (let ((end size))
          (check-range start end end)
          body ...))
       ((required ... start end)
        (check-range start end size)
        body ...)))))

;; SEQUENCE, once STORE! has put ITEMS in it from index zero.
(define-syntax filled-from-list
  (syntax-rules ()
    ((_ sequence store! items)
     (let ((result sequence))
       (let loop ((rest items) (index 0))
         (cond ((pair? rest)
                (store! result index (car rest))
                (loop (cdr rest) (%fx-add index 1)))
               (else result)))))))

;; Fails unless COUNT elements fit at index AT of a sequence of SIZE elements.
(define (check-room at count size)
  (unless (and (%fx-less-equal 0 at) (%fx-less-equal at (%fx-sub size count)))
    (%fail "no room for the elements at index" at)))

;; Whether a call that the procedure around this makes may return a second time.
(define-syntax may-return-again?
  (syntax-rules ()
    ((_) (and (%reentrant) (%may-reenter)))))
