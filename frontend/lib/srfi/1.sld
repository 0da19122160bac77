;;; SRFI 1: lists.  What the standard library has already is in scheme/lists.scm and
;;; scheme/list-extras.scm.
;;;
;;; A pair that is written costs the heap analyses precision.  So a linear-update procedure is the pure
;;; one, unless programs commonly call it for its effect alone.

(define-library (srfi 1)
  (export cons list xcons cons* make-list list-tabulate list-copy circular-list iota
          pair? null? (rename list? proper-list?) circular-list? dotted-list? not-pair? null-list?
          list=
          car cdr caar cadr cdar cddr caaar caadr cadar caddr cdaar cdadr cddar cdddr
          caaaar caaadr caadar caaddr cadaar cadadr caddar cadddr
          cdaaar cdaadr cdadar cdaddr cddaar cddadr cdddar cddddr
          list-ref first second third fourth fifth sixth seventh eighth ninth tenth car+cdr
          take drop take-right drop-right split-at last last-pair
          length length+ append concatenate reverse append-reverse
          zip unzip1 unzip2 unzip3 unzip4 unzip5 count
          fold fold-right pair-fold pair-fold-right reduce reduce-right unfold unfold-right
          map (rename map map-in-order) for-each append-map pair-for-each filter-map
          filter partition remove
          member memq memv find find-tail any every list-index take-while drop-while span break
          delete delete-duplicates
          assoc assq assv alist-cons alist-copy alist-delete
          lset<= lset= lset-adjoin lset-union lset-intersection lset-difference lset-xor
          lset-diff+intersection
          set-car! set-cdr!
          append! concatenate! map! take! drop-right! split-at! filter! remove! delete!)
  (export (rename reverse reverse!) (rename append-reverse append-reverse!)
          (rename append-map append-map!) (rename partition partition!)
          (rename take-while take-while!) (rename span span!) (rename break break!)
          (rename delete-duplicates delete-duplicates!)
          (rename alist-delete alist-delete!)
          (rename lset-union lset-union!) (rename lset-intersection lset-intersection!)
          (rename lset-difference lset-difference!) (rename lset-xor lset-xor!)
          (rename lset-diff+intersection lset-diff+intersection!))
  (begin
    ;;; Constructors

    (define (xcons rest item) (cons item rest))

    (define (circular-list item . others)
      (let ((items (cons item others)))
        (set-cdr! (last-pair items) items)
        items))

    ;;; Predicates

    (define (circular-list? object) (pair? (list-end object)))

    (define (dotted-list? object)
      (let ((end (list-end object)))
        (not (or (pair? end) (null? end)))))

    ;; What follows the last pair of OBJECT, or some pair if there is no last.
    (define (list-end object)
      (let race ((hare object) (tortoise object))
        (cond ((not (pair? hare)) hare)
              ((not (pair? (cdr hare))) (cdr hare))
              ((eq? (cddr hare) (cdr tortoise)) hare)
              (else (race (cddr hare) (cdr tortoise))))))

    (define (not-pair? object) (not (pair? object)))
    (define (null-list? items) (if (pair? items) #f (at-end items #t)))

    (define list=
      (case-lambda
        ((same? left right)
         (cond ((null-list? left) (null-list? right))
               ((null-list? right) #f)
               (else
                (let ((left-rest (cdr left)) (right-rest (cdr right)))
                  (and (same? (car left) (car right)) (list= same? left-rest right-rest))))))
        ((same? . lists) (neighbours? (lambda (left right) (list= same? left right)) lists))))

    (define (neighbours? related? lists)
      (or (null? lists) (every related? lists (cdr lists))))

    ;;; Selectors

    (define (fourth items) (list-ref items 3))
    (define (fifth items) (list-ref items 4))
    (define (sixth items) (list-ref items 5))
    (define (seventh items) (list-ref items 6))
    (define (eighth items) (list-ref items 7))
    (define (ninth items) (list-ref items 8))
    (define (tenth items) (list-ref items 9))

    (define (car+cdr pair) (values (car pair) (cdr pair)))

    (define (take-right items count)
      (let loop ((lead (drop items count)) (items items))
        (if (pair? lead)
            (loop (cdr lead) (cdr items))
            items)))

    (define (drop-right items count)
      (let loop ((lead (drop items count)) (items items))
        (if (pair? lead)
            (cons (car items) (loop (cdr lead) (cdr items)))
            '())))

    (define (split-at items count)
      (let ((rest (drop items count)))
        (values (take items count) rest)))

    ;;; Lengths and zips

    (define (length+ items) (and (not (circular-list? items)) (length items)))

    (define count
      (case-lambda
        ((test items) (fold (lambda (item total) (tally (test item) total)) 0 items))
        ((test left right) (fold (lambda (a b total) (tally (test a b) total)) 0 left right))
        ((test items . others) (count values (map-many test (cons items others))))))

    (define (tally passed? total) (if passed? (%fx-add total 1) total))

    (define zip
      (case-lambda
        ((left right) (map (lambda (a b) (list a b)) left right))
        ((items . others) (map-many list (cons items others)))))

    (define (unzip1 rows) (map first rows))
    (define (unzip2 rows) (values (map first rows) (map second rows)))
    (define (unzip3 rows) (values (map first rows) (map second rows) (map third rows)))

    (define (unzip4 rows)
      (values (map first rows) (map second rows) (map third rows) (map fourth rows)))

    (define (unzip5 rows)
      (values (map first rows) (map second rows) (map third rows) (map fourth rows)
              (map fifth rows)))

    ;;; Folding and unfolding

    (define pair-fold
      (case-lambda
        ((combine result items)
         (if (null-list? items)
             result
             (let ((rest (cdr items)))
               (pair-fold combine (combine items result) rest))))
        ((combine result items . others)
         (let loop ((result result) (lists (cons items others)))
           (if (all-pairs? lists)
               (let ((rests (cdrs lists)))
                 (loop (apply-to-row combine lists result) rests))
               result)))))

    (define pair-fold-right
      (case-lambda
        ((combine result items)
         (if (null-list? items)
             result
             (combine items (pair-fold-right combine result (cdr items)))))
        ((combine result items . others)
         (let loop ((lists (cons items others)))
           (if (all-pairs? lists)
               (apply-to-row combine lists (loop (cdrs lists)))
               result)))))

    (define pair-for-each
      (case-lambda
        ((procedure items)
         (unless (null-list? items)
           (let ((rest (cdr items)))
             (procedure items)
             (pair-for-each procedure rest))))
        ((procedure items . others)
         (let loop ((lists (cons items others)))
           (when (all-pairs? lists)
             (let ((rests (cdrs lists)))
               (apply procedure lists)
               (loop rests)))))))

    (define (reduce-right combine default items)
      (if (null-list? items)
          default
          (let loop ((item (car items)) (rest (cdr items)))
            (if (null-list? rest)
                item
                (combine item (loop (car rest) (cdr rest)))))))

    (define unfold
      (case-lambda
        ((stop? make-item next seed) (unfold stop? make-item next seed (lambda (seed) '())))
        ((stop? make-item next seed make-tail)
         (let loop ((seed seed))
           (if (stop? seed)
               (make-tail seed)
               (cons (make-item seed) (loop (next seed))))))))

    (define unfold-right
      (case-lambda
        ((stop? make-item next seed) (unfold-right stop? make-item next seed '()))
        ((stop? make-item next seed tail)
         (if (stop? seed)
             tail
             (let ((item (make-item seed)))
               (unfold-right stop? make-item next (next seed) (cons item tail)))))))

    ;;; Searching

    (define (find-tail wanted? items) (search (item items) (wanted? item)))

    (define list-index
      (case-lambda
        ((test items)
         (let loop ((items items) (index 0))
           (and (not (null-list? items))
                (let ((rest (cdr items)))
                  (if (test (car items)) index (loop rest (%fx-add index 1)))))))
        ((test items . others)
         (let loop ((lists (cons items others)) (index 0))
           (and (all-pairs? lists)
                (let ((rests (cdrs lists)))
                  (if (apply test (cars lists)) index (loop rests (%fx-add index 1)))))))))

    (define (take-while keep? items)
      (if (null-list? items)
          '()
          (let ((item (car items)) (rest (cdr items)))
            (if (keep? item)
                (cons item (take-while keep? rest))
                '()))))

    (define (drop-while drop? items) (or (search (item items) (not (drop? item))) '()))

    (define (span keep? items)
      (let loop ((items items) (kept '()))
        (if (and (not (null-list? items)) (keep? (car items)))
            (loop (cdr items) (cons (car items) kept))
            (values (reverse kept) items))))

    (define (break stop? items) (span (lambda (item) (not (stop? item))) items))

    ;;; Deleting, and association lists

    (define delete-duplicates
      (case-lambda
        ((items) (delete-duplicates items equal?))
        ((items same?) (reverse (adjoin-all same? '() items)))))

    (define (alist-cons key value entries) (cons (cons key value) entries))

    (define (alist-copy entries)
      (map (lambda (entry) (cons (car entry) (cdr entry))) entries))

    (define alist-delete
      (case-lambda
        ((key entries) (alist-delete key entries equal?))
        ((key entries same?) (remove (lambda (entry) (same? key (car entry))) entries))))

    ;;; Linear update

    (define (append! . lists) (concatenate! lists))

    (define (concatenate! lists)
      (reduce-right (lambda (front back)
                      (cond ((null-list? front) back)
                            (else (set-cdr! (last-pair front) back) front)))
                    '()
                    lists))

    (define (map! procedure items . others)
      (if (null? others)
          (pair-for-each (lambda (pair) (set-car! pair (procedure (car pair)))) items)
          (let loop ((lists (cons items others)))
            (when (all-pairs? lists)
              (set-car! (car lists) (apply procedure (cars lists)))
              (loop (cdrs lists)))))
      items)

    (define (take! items count)
      (cond ((eq? (check-count count) 0) '())
            (else (set-cdr! (drop items (%fx-sub count 1)) '()) items)))

    (define (drop-right! items count)
      (let loop ((lead (drop items count)) (kept 0))
        (if (pair? lead)
            (loop (cdr lead) (%fx-add kept 1))
            (take! items kept))))

    (define (split-at! items count)
      (let ((rest (drop items count)))
        (values (take! items count) rest)))

    (define (filter! keep? items)
      (let ((first (find-tail keep? items)))
        (let link ((pair first))
          (when pair
            (let ((next (find-tail keep? (cdr pair))))
              (set-cdr! pair (or next '()))
              (link next))))
        (or first '())))

    (define (remove! drop? items) (filter! (lambda (item) (not (drop? item))) items))

    (define delete!
      (case-lambda
        ((object items) (delete! object items equal?))
        ((object items same?) (remove! (lambda (item) (same? object item)) items))))

    ;;; Lists as sets

    (define (subset? same? left right)
      (every (lambda (item) (and (member item right same?) #t)) left))

    (define (flipped same?) (lambda (a b) (same? b a)))

    (define (lset<= same? . sets)
      (neighbours? (lambda (left right) (subset? same? left right)) sets))

    (define (lset= same? . sets)
      (neighbours? (lambda (left right)
                     (and (subset? same? left right) (subset? (flipped same?) right left)))
                   sets))

    (define (lset-adjoin same? set . items) (adjoin-all same? set items))

    (define (adjoin-all same? set items)
      (fold (lambda (item set)
              (if (search (present set) (same? present item)) set (cons item set)))
            set
            items))

    (define (lset-union same? . sets)
      (reduce (lambda (right left) (if (null? left) right (adjoin-all same? left right)))
              '()
              sets))

    (define (lset-intersection same? set . others)
      (filter (lambda (item) (every (lambda (other) (member item other same?)) others)) set))

    (define (lset-difference same? set . others) (filter (absent-from same? others) set))

    (define (lset-diff+intersection same? set . others)
      (partition (absent-from same? others) set))

    (define (absent-from same? sets)
      (lambda (item) (not (any (lambda (set) (member item set same?)) sets))))

    (define (lset-xor same? . sets)
      (reduce (lambda (right left)
                (append-reverse (lset-difference same? left right)
                                (lset-difference same? right left)))
              '()
              sets))))
