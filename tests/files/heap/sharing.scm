; RUN: opt --passes=lower-to-heap,annotate-sharing --print-ir-after=annotate-sharing -o out.hir
; In a loop, one value may be the last iteration's other.
(define (last-two xs)
  (let loop ((before xs) (rest (cdr xs)))
    (if (null? (cdr rest)) (+ (car before) (car rest)) (loop rest (cdr rest)))))
(let ((xs (list 1 2 3)))
  (+ (last-two xs) (car xs)))
