; RUN: explain --at 10:7 -O0
; RUN: explain --at 10:7 --dot
(define (append lst1 lst2)
  (if (null? lst1)
      lst2
      (cons (car lst1) (append (cdr lst1) lst2))))
(let z <- (cons (cons 4 (cons 5 nil)) (cons 6 nil)) in
  (let y <- (cons 3 nil) in
    (let w <- (append y z) in
      (car (car (cdr w))))))
