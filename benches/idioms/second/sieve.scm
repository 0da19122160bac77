;; Streams of promises named at top level: the heads are dead during the last search.
(import (scheme base) (scheme lazy) (scheme write))

(define (head stream) (car stream))
(define (tail stream) (force (cdr stream)))

(define (from n) (cons n (delay (from (+ n 1)))))

(define (transform f stream)
  (cons (f (head stream)) (delay (transform f (tail stream)))))

(define (select wanted? stream)
  (if (wanted? (head stream))
      (cons (head stream) (delay (select wanted? (tail stream))))
      (select wanted? (tail stream))))

(define naturals (from 1))
(define triangles (transform (lambda (n) (quotient (* n (+ n 1)) 2)) naturals))
(define lucky (select (lambda (n) (= (modulo n 13) 2)) triangles))

(define (first-lucky count)
  (let loop ((stream lucky) (count count) (found '()))
    (if (zero? count)
        found
        (loop (tail stream) (- count 1) (cons (head stream) found)))))

(define (show count)
  (write (apply + (first-lucky count)))
  (newline))

(show 5)
(show 50)
(show 40000)
