;; Values survive collections wherever they are kept: in registers, in slots, or across joins.
(import (scheme base) (scheme write))

(define hooks (vector (lambda (x) (list x)) (lambda (x) (vector x))))
(define (opaque n x) ((vector-ref hooks (modulo n 2)) x))

;; Only some trips call, and a double and a bignum live through all of them.
(define (mixed-loop count kept)
  (let loop ((n 0) (float 0.5) (big (expt 2 70)) (items '()))
    (cond ((= n count) (list kept float big items))
          ((= 0 (modulo n 3)) (loop (+ n 1) (+ float 1.0) big (cons (opaque n n) items)))
          (else (loop (+ n 1) float (+ big n) (cons (cons n (car kept)) items))))))

;; More values are live than there are registers.
(define-syntax gather
  (syntax-rules ()
    ((_ n part ...) (vector (cons n 'part) ... (opaque n n) (* n 1.5) (cons 'part n) ...))))

(define (crowd n)
  (gather n a b c d e f g h i j k l m o p q r s t u v w x y z
          aa bb cc dd ee ff gg hh ii jj kk ll mm nn oo pp qq rr ss tt))

;; A caller's roots lie above the arguments that it passes on the stack.
(define (deep n a b c d e f g h)
  (if (= n 0)
      (list a b c d e f g h)
      (let ((mine (list n)))
        (append (deep (- n 1) b c d e f g h (list a)) mine))))

;; Old objects come to point at young ones.
(define (rewrite table cell)
  (do ((n 0 (+ n 1)))
      ((= n 40) (list table cell))
    (vector-set! table (modulo n 5) (list n))
    (set-car! cell (vector n (car (vector-ref table 0))))))

(for-each (lambda (result) (write result) (newline))
          (list (mixed-loop 10 (list (string #\k)))
                (crowd 1)
                (crowd 2)
                (deep 9 (list 1) 2 (list 3) 4.5 (list 5) 6 (list 7) (list 8))
                (rewrite (make-vector 5 #f) (cons #f #f))))
