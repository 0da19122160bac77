;;; What SRFIs 95 and 132 share for lists that are in order.  KEY is called once for each item.

(define-library (shared ordered-lists)
  (export keys-sorted? merge-pairs!)
  (begin
    (define (keys-sorted? less? key items)
      (or (null? items)
          (let loop ((rest (cdr items)) (previous (key (car items))))
            (if (pair? rest)
                (let* ((item (car rest)) (rest (cdr rest)) (current (key item)))
                  (and (not (less? current previous)) (loop rest current)))
                (at-end rest #t)))))

    ;; Links the pairs of LEFT and RIGHT into one list.
    (define (merge-pairs! less? key left right)
      (define head (cons #f '()))
      (define (link! tail left left-key right right-key)
        (if (less? right-key left-key)
            (let ((rest (cdr right)))
              (set-cdr! tail right)
              (if (null? rest)
                  (set-cdr! right left)
                  (link! right left left-key rest (key (car rest)))))
            (let ((rest (cdr left)))
              (set-cdr! tail left)
              (if (null? rest)
                  (set-cdr! left right)
                  (link! left rest (key (car rest)) right right-key)))))
      (cond ((null? left) right)
            ((null? right) left)
            (else
             (link! head left (key (car left)) right (key (car right)))
             (cdr head))))))
