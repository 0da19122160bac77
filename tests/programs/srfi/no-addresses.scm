;;; Hashes and orders are the same wherever the objects lie.  HRAC_GC_EVERY=1K

(import (scheme base) (scheme write) (srfi 1) (srfi 69) (srfi 132)
        (except (srfi 128) string-hash string-ci-hash))

(define-record-type job (make-job name) job? (name job-name))

;; The garbage scatters the jobs, in another way in each mode.
(define (priority) (quotient (length (map list (iota 9000))) 9000))
(define queue (map (lambda (name) (cons (priority) (make-job name))) '(a b c d e f g h)))

(define (show value)
  (write value)
  (newline))

(for-each (lambda (order)
            (show (map (lambda (entry) (job-name (cdr entry)))
                       (list-sort (lambda (x y) (<? order x y)) queue))))
          (list (make-default-comparator) (make-eq-comparator)))

(define (hashes object)
  (list (hash object 1000) (hash-by-identity object 1000) (modulo (default-hash object) 1000)))

(define objects (list (car queue) (cdar queue) (string #\a) (lambda () queue) (current-output-port)))
(define before (map hashes objects))
(show before)

;; A new object does not inherit the number of a dead one that lay in its place.
(show (length (delete-duplicates (map (lambda (n) (priority) (hash (make-job n))) (iota 20)))))
(show (equal? before (map hashes objects)))
