;; Rows are lists of fields, and the report reads two columns with `list-ref` and a constant index.
(import (scheme base) (scheme write))

(define (line-of n)
  (string-append "order" (number->string n) "," (number->string (modulo n 12)) ","
                 (number->string (modulo (* n 37) 500)) "," (make-string 120 #\x)))

(define (split line)
  (let scan ((from 0) (at 0) (fields '()))
    (cond ((= at (string-length line)) (reverse (cons (substring line from at) fields)))
          ((char=? (string-ref line at) #\,) (scan (+ at 1) (+ at 1) (cons (substring line from at) fields)))
          (else (scan from (+ at 1) fields)))))

(define (read-table count)
  (let next ((n 0) (rows '()))
    (if (= n count) (reverse rows) (next (+ n 1) (cons (split (line-of n)) rows)))))

(define table (read-table 20000))
(define totals (make-vector 12 0))

(for-each (lambda (row)
            (let ((month (string->number (list-ref row 1))))
              (vector-set! totals month (+ (vector-ref totals month) (string->number (list-ref row 2))))))
          table)

(write totals)
(newline)
