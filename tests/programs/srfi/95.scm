;;; SRFI 95.

(import (scheme base) (scheme write) (srfi 95))
(include "../r7rs/support/check.scm")

(define (entries) (list '(2 . a) '(1 . b) '(2 . c) '(1 . d)))

(check ((list (sorted? '() <) (sorted? '(1 1 2) <) (sorted? #(2 1) <) (sorted? "ab" char<?))
        (#t #t #f #t))
       ((sorted? '(3 2 1) < -) #t)
       ((list (sort '(3 1 2) <) (sort #(3 1 2) >) (sort "bca" char<?)) ((1 2 3) #(3 2 1) "abc"))
       ((sort (entries) < car) ((1 . b) (1 . d) (2 . a) (2 . c)))
       ((let ((items (entries))) (sort! items < car) items) ((1 . b) (1 . d) (2 . a) (2 . c)))
       ((let ((elements (vector 2 3 1))) (sort! elements <) elements) #(1 2 3))
       ((list (sort! (string #\b #\a) char<?) (sort! (list 2 1) <) (sort! (vector 1 2) < -))
        ("ab" (1 2) #(2 1)))
       ((list (merge '(1 3) '(2) <) (merge! (list 1 3) (list 2 4) <) (merge! '() '() <))
        ((1 2 3) (1 2 3 4) ()))
       ((merge '((1 . a) (2 . a)) '((1 . b)) < car) ((1 . a) (1 . b) (2 . a)))
       ((merge! (list '(1 . a) '(2 . a)) (list '(1 . b)) < car) ((1 . a) (1 . b) (2 . a))))

;; The key is computed once for each item.
(check ((let ((calls 0))
          (sort '(5 3 8 1 9 2 7 4) < (lambda (n) (set! calls (+ calls 1)) n))
          calls)
        8))

(check-fails (sort '(1 a) <) (sort '(1 . 2) <) (sorted? 5 <))

(report)
