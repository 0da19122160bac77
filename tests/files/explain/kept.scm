; RUN: explain --at 8:3
; RUN: explain --at 10:5 --json -O0
; RUN: explain --at 12:17 -O0 --hra nulls
; RUN: explain --at 99:1
; RUN: explain --at 0:1
; A link may be kept by a caller, by an alias, or because its cell is stored.
(define (rest p)
  (+ 1 (length (cdr p))))
(define (both a) (let ((b (cons a a)))
    (+ (length (caar b)) (length (cddr b)))))
(define box (vector #f))
(define (put q) (vector-set! box 0 q) (length (cdr q)))
(let ((x (cons (list 1) (list 2))))
  (+ (rest x) (length (car x)) (both (cons (list 3) (list 4))) (put (cons (list 5) '()))))
