(import (scheme base) (scheme write) (srfi 69))
;;; Inserts, finds, misses and deletes a million symbols.

(define size 1000000)

(define (keys-from start make-key)
  (let ((keys (make-vector size)))
    (do ((index 0 (+ index 1)))
        ((= index size) keys)
      (vector-set! keys index (make-key (+ start index))))))

(define (count-found table keys)
  (do ((index 0 (+ index 1))
       (found 0 (+ found (hash-table-ref/default table (vector-ref keys index) 0))))
      ((= index size) found)))

(define (exercise table make-key)
  (let ((present (keys-from 0 make-key))
        (absent (keys-from size make-key)))
    (vector-for-each (lambda (key) (hash-table-set! table key 1)) present)
    (let* ((hits (count-found table present))
           (strays (count-found table absent)))
      (vector-for-each (lambda (key) (hash-table-delete! table key)) present)
      (write (list hits strays (hash-table-size table)))
      (newline))))

(exercise (make-hash-table eq?) (lambda (n) (string->symbol (number->string n 16))))
