; So many record types meet in `pick` that the flow analysis stops telling them apart. What is done
; to an account that has been there must still count for its other names.

(define-record-type account
  (make-account history owner)
  account?
  (history history set-history!)
  (owner owner))

;; Conses a record of a new type to `rest`, twice as often for each `+`.
(define-syntax strangers
  (syntax-rules (+)
    ((_ rest) (let () (define-record-type stranger (make) stranger?) (cons (make) rest)))
    ((_ rest + more ...) (strangers (strangers rest more ...) more ...))))

(define (pick items)
  (if (null? (cdr items)) (car items) (pick (cdr items))))

;; The account arrives after the strangers, since it takes many steps to get there.
(define (through-the-crowd account)
  (let* ((deep (list (list (list (list (list (list (list (list account)))))))))
         (late (caaaar (caaaar deep))))
    (pick (strangers (list late) + + + + + + + +))))

(define (store-under-the-unknown-name)
  (let ((known (make-account '() (list 'ada))))
    (set-history! (through-the-crowd known) (list (list 1 2) (list 3)))
    (iota 10)
    (history known)))

(define (load-under-the-unknown-name)
  (let* ((known (make-account '() (list 'bo)))
         (unknown (through-the-crowd known)))
    (set-history! known (list (list 4 5) (list 6)))
    (iota 10)
    (cons (history unknown) (owner unknown))))

;; `either` is soon done with its owner. That could be nullified in a new account, but not in `shared`.
(define (mix-with-a-known-one new?)
  (let* ((shared (make-account (list 7) (list 'cy)))
         (either (if new? (make-account (list 8) (list 'di)) (through-the-crowd shared)))
         (name (car (owner either)))
         (numbers (iota 2)))
    (list name numbers (history either) (owner shared))))

(for-each (lambda (result) (write result) (newline))
          (list (store-under-the-unknown-name)
                (load-under-the-unknown-name)
                (mix-with-a-known-one #f)
                (mix-with-a-known-one #t)))
