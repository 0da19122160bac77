;; Vector as a struct: a document's words are dead once it has been summarised.
(import (scheme base) (scheme write))

(define-syntax define-field
  (syntax-rules ()
    ((_ index getter setter)
     (begin (define (getter object) (vector-ref object index))
            (define (setter object value) (vector-set! object index value))))))

(define-field 1 document-title set-document-title!)
(define-field 2 document-words set-document-words!)
(define-field 3 document-summary set-document-summary!)

(define (new-document title words)
  (let ((document (make-vector 4 #f)))
    (vector-set! document 0 'document)
    (set-document-title! document title)
    (set-document-words! document words)
    document))

(define (invent-words seed count)
  (if (zero? count)
      '()
      (cons (modulo seed 997) (invent-words (modulo (* seed 31) 100003) (- count 1)))))

(define (summarise! document)
  (let scan ((words (document-words document)) (rare '()))
    (cond ((null? words) (set-document-summary! document rare))
          ((< (car words) 60) (scan (cdr words) (cons (car words) rare)))
          (else (scan (cdr words) rare)))))

(define (read-library count)
  (do ((number 1 (+ number 1))
       (library '()
                (let ((document (new-document (number->string number) (invent-words number 3000))))
                  (summarise! document)
                  (cons document library))))
      ((> number count) library)))

(define (mentions word library)
  (cond ((null? library) '())
        ((memv word (document-summary (car library)))
         (cons (document-title (car library)) (mentions word (cdr library))))
        (else (mentions word (cdr library)))))

(let ((library (read-library 600)))
  (do ((word 0 (+ word 1))) ((= word 60))
    (display (length (mentions word library)))
    (display " "))
  (newline))
