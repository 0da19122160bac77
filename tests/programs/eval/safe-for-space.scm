;;; Evaluated code keeps only the variables that it will use.  HRAC_MAX_HEAP=16M HRAC_GC_EVERY=2M
(import (scheme base) (scheme write) (scheme eval))

(define env (environment '(scheme base) '(scheme lazy) '(scheme case-lambda) '(srfi 41)))
(define (show form) (write (eval form env)) (newline))
(eval '(define (big n) (make-vector 50000 n)) env)

;; Closures
(show '(let loop ((i 0) (kept '()))
         (if (= i 100)
             (apply + (map (lambda (f) (f)) kept))
             (let* ((n i) (data (big i)) (m (vector-ref data 7)))
               (define other (big i))
               (loop (+ i 1) (cons (case-lambda (() (+ n m)) (all all)) kept))))))

;; Variables that are dead while a call runs, wherever that call is
(for-each
 (lambda (waiting)
   (show `(let deep ((n 100))
            (let* ((data (big n)) (m (vector-ref data 0)))
              (if (= m 0) 0 ,waiting)))))
 '((+ (deep (- n 1)) m)
   (max (deep (- n 1)) m)
   (max 0 0 0 0 0 (deep (- n 1)) m)
   (if (deep (- n 1)) m n)
   (or (not (deep (- n 1))) m)
   (begin (deep (- n 1)) m)
   (let ((below (deep (- n 1)))) (+ below m))
   (begin (set! m (deep (- n 1))) (+ m 1))))

;; Streams
(show '(let ()
         (define (from n) (cons n (delay (from (+ n 1)))))
         (define (walk s k) (let loop ((s s) (k k)) (if (= k 0) (car s) (loop (force (cdr s)) (- k 1)))))
         (list (walk (from 0) 500000))))
(show '(let ()
         (define-stream (from n) (stream-cons n (from (+ n 1))))
         (let ((numbers (from 0))) (+ (stream-ref numbers 300000) 1))))

;; What an environment holds goes with it, and a hidden definition goes with its last user.
(do ((i 0 (+ i 1))) ((= i 100))
  (let ((own (environment '(scheme base))))
    (eval `(define data (cons ,own (make-vector 50000))) own)))
(eval '(define-syntax define-hidden
         (syntax-rules () ((_ get value) (begin (define hidden value) (define (get) hidden)))))
      env)
(do ((i 0 (+ i 1))) ((= i 100))
  (eval `(define-hidden get (big ,i)) env))
(show '(vector-ref (get) 0))
