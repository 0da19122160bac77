;;; SRFI 69, and the table's storage.  HRAC_GC_EVERY=1K

(import (scheme base) (scheme char) (scheme write) (srfi 69) (only (hrac extras) iota every))
(include "../r7rs/support/check.scm")

(define (filled keys . arguments)
  (apply alist->hash-table (map (lambda (key) (cons key key)) keys) arguments))

;; Whether a table keeps KEYS, in order, through growing and shrinking.
(define (keeps? keys . arguments)
  (let ((table (apply filled keys arguments)))
    (and (equal? (hash-table-keys table) keys)
         (every (lambda (key) (eq? (hash-table-ref table key) key)) keys)
         (begin (for-each (lambda (key) (hash-table-delete! table key)) (cdr keys))
                (equal? (hash-table-values table) (list (car keys))))
         (hash-table-exists? table (car keys))
         (not (hash-table-exists? table (cadr keys))))))

(define numbers (iota 80 -40))

(check ((keeps? numbers) #t)
       ((keeps? '(a "a" #\a (a) #(a) #u8(1) 1 1.0 1/2 1+i 1+2i () #f)) #t)
       ((keeps? (list (list 1) (list 1) (string #\a) (string #\a)) eq?) #t)
       ((keeps? numbers = (lambda (n) n)) #t)
       ((keeps? numbers = (lambda (n) (* n (expt 2 70)))) #t)
       ((keeps? numbers = (lambda (n) 7)) #t)
       ((keeps? numbers = (lambda (n bound) (modulo n bound))) #t)
       ((hash-table-ref (filled (list (expt 2 70)) eqv?) (expt 2 70)) 1180591620717411303424)
       ((hash-table-ref (filled '("Straße") string-ci=?) "STRASSE") "Straße")
       ((hash-table-ref (filled '(1/2) =) .5) 1/2)
       ((hash-table-exists? (filled '(#0=(1 2 . #0#))) '#1=(1 2 1 2 . #1#)) #t)
       ((hash-table->alist (alist->hash-table '((a . 1) (a . 2)))) ((a . 1))))

(define table (make-hash-table))
(hash-table-set! table 'a 1)
(hash-table-update! table 'a -)
(hash-table-update! table 'b - (lambda () 2))
(hash-table-update!/default table 'c - 3)

(check ((map hash-table? (list table '())) (#t #f))
       ((hash-table-size table) 3)
       ((hash-table-ref table 'z (lambda () 'none)) none)
       ((hash-table-ref/default table 'b 0) -2)
       ((hash-table-fold table (lambda (key value sum) (+ value sum)) 0) -6)
       ((hash-table-values (hash-table-merge! (hash-table-copy table) (filled '(c d)))) (-1 -2 c d))
       ((hash-table-values table) (-1 -2 -3))
       ((eq? (hash-table-equivalence-function table) equal?) #t)
       ((eq? (hash-table-hash-function table) hash) #t))

;; The keys that a walk meets, when it calls CHANGE! on each.
(define (visited change!)
  (let ((table (filled (iota 5))) (keys '()))
    (hash-table-walk table (lambda (key value) (change! table key) (set! keys (cons value keys))))
    (reverse keys)))

(check ((visited hash-table-delete!) (0 1 2 3 4))
       ((visited (lambda (table key)
                   (for-each (lambda (n) (hash-table-set! table (cons key n) n)) (iota 9))
                   (hash-table-delete! table (+ key 1))))
        (0 2 4)))

(check ((= (hash (list "a" 'b)) (hash (list (string #\a) 'b))) #t)
       ((= (hash (iota 200)) (hash (append (iota 199) '(0)))) #f)
       ((= (string-ci-hash "aB" 100) (string-hash "ab" 100)) #t)
       ((= (string-hash "abcd" 100 1 3) (string-hash "abc" 100 1)) #t)
       ((list (hash table 1) (hash-by-identity table 1)) (0 0))
       ((= (hash-by-identity table) (hash-by-identity table)) #t))

(check-fails (hash-table-ref table 'z) (hash-table-update! table 'z -) (hash-table-size '())
             (make-hash-table 5) (string-hash 'a) (hash 1 -1) (filled '(a) string=?)
             (filled '(1) = (lambda (n) 'a)) (filled '(1) = car))

(report)
