;;; What a second return must and must not undo.
(import (scheme base) (scheme write) (scheme lazy) (scheme inexact))
(include "../r7rs/support/check.scm")

;; Calls BODY with a procedure that marks a place.  Returns to that place with each of VALUES, and
;; gives all the results of BODY.
(define (each-return body . later-values)
  (let ((place #f) (results '()))
    (let ((result (body (lambda (value) (call/cc (lambda (k) (set! place k) value))))))
      (set! results (cons result results))
      (if (null? later-values)
          (reverse results)
          (let ((next (car later-values)))
            (set! later-values (cdr later-values))
            (place next))))))

(define (build mark n)
  (if (= n 0) '() (cons (if (= n 2) (mark 'first) n) (build mark (- n 1)))))

(define trail '())
(define (note! event) (set! trail (cons event trail)))
(define (take-trail!) (let ((events (reverse trail))) (set! trail '()) events))
(define (within name thunk)
  (dynamic-wind (lambda () (note! (list 'in name))) thunk (lambda () (note! (list 'out name)))))

(define setting (make-parameter 'outer))

(check
 ;; Assignments stay, and bindings go back.
 ((each-return (lambda (mark) (let ((n 0)) (mark 0) (set! n (+ n 1)) n)) 0 0) (1 2 3))
 ((each-return (lambda (mark) (let loop ((i 0) (sum 0))
                                (if (= i 3) sum (loop (+ i 1) (+ sum (if (= i 1) (mark 10) 1))))))
               20 30)
  (12 22 32))
 ((each-return (lambda (mark) (let ((cell (cons 0 0))) (mark 0) (set-car! cell (+ (car cell) 1))
                                (car cell)))
               0 0)
  (1 2 3))
 ((each-return (lambda (mark) (let ((x (sqrt 2.25))) (* x (mark 2)))) 4) (3.0 6.0))

 ;; An earlier result is left alone.
 ((each-return (lambda (mark) (build mark 3)) 'second) ((3 first 1) (3 second 1)))
 ((each-return (lambda (mark) (string-map (lambda (c) (if (char=? c #\b) (mark c) c)) "abc")) #\x)
  ("abc" "axc"))
 ((each-return (lambda (mark) (vector-map (lambda (a b) (if (= a 1) (mark b) a)) #(1 2) #(3 4))) 5)
  (#(3 2) #(5 2)))
 ((each-return (lambda (mark) `(1 ,(mark 2) ,@(list 3))) 4) ((1 2 3) (1 4 3)))
 ((each-return (lambda (mark) (force (delay (mark 1)))) 2) (1 1))

 ;; Extents, parameters and handlers come back.
 ((begin (each-return (lambda (mark) (within 'a (lambda () (within 'b (lambda () (mark 0)))))) 0)
         (take-trail!))
  ((in a) (in b) (out b) (out a) (in a) (in b) (out b) (out a)))
 ((let ((place #f))
    (within 'both
            (lambda ()
              (when (within 'first (lambda () (call/cc (lambda (k) (set! place k) #t))))
                (within 'second (lambda () (place #f))))))
    (take-trail!))
  ((in both) (in first) (out first) (in second) (out second) (in first) (out first) (out both)))
 ((each-return (lambda (mark) (list (parameterize ((setting 'inner)) (mark 0) (setting)) (setting)))
               0)
  ((inner outer) (inner outer)))
 ((each-return (lambda (mark) (guard (e (#t (list 'caught e))) (let ((x (mark #f))) (and x (raise x)))))
               'a 'b)
  (#f (caught a) (caught b)))
 ((each-return (lambda (mark)
                 (with-exception-handler (lambda (e) (mark e))
                                         (lambda () (+ 1 (raise-continuable 1)))))
               5)
  (2 6))
 ;; The thunk that enters an extent escapes to a call/cc around it.
 ((let ((entries 0))
    (each-return (lambda (mark)
                   (call/cc (lambda (leave)
                              (dynamic-wind (lambda ()
                                              (set! entries (+ entries 1))
                                              (when (= entries 2) (leave 'refused)))
                                            (lambda () (mark 'first))
                                            list))))
                 'second 'third))
  (first refused third))

 ((let ((place #f) (results '()))
    (let-values ((items (call/cc (lambda (k) (set! place k) (values)))))
      (set! results (cons items results))
      (if (< (length items) 3) (apply place 0 items) results)))
  ((0 0 0) (0 0) (0) ()))

 ;; The variables of letrec are locations, which are assigned once all values are known.
 ((let ((place #f) (getters '()))
    (letrec ((x (call/cc (lambda (k) (set! place k) 1))))
      (set! getters (cons (lambda () x) getters))
      (if (= x 1) (place 2) (map (lambda (get) (get)) getters))))
  (2 2))
 ((let ((place #f))
    (letrec ((x (list 'fresh)) (y (call/cc (lambda (k) (set! place k) #t))))
      (if y (begin (set! x 'changed) (place #f)) x)))
  (fresh)))

;; A definition at the top level runs again.
(define again #f)
(define round (call/cc (lambda (k) (set! again k) 1)))
(define counter 0)
(set! counter (+ counter round))
(when (= round 1) (again 2))
(check (counter 2))

(report)
