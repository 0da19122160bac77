;; Closure objects that return their methods: a model's examples are dead after 'train.
(import (scheme base) (scheme write))

(define (make-model examples)
  (define weight 0)
  (define answers '())
  (define (train)
    (for-each (lambda (example) (set! weight (modulo (+ weight example) 1009))) examples))
  (define (predict input)
    (set! answers (cons (modulo (* weight input) 101) answers)))
  (define (dispatch message)
    (cond ((eq? message 'train) train)
          ((eq? message 'predict) predict)
          ((eq? message 'answers) answers)
          (else (error "unknown request" message))))
  dispatch)

(define (gather seed count)
  (let loop ((count count) (examples '()))
    (if (zero? count)
        examples
        (loop (- count 1) (cons (modulo (* seed count) 613) examples)))))

(define (trained-model seed)
  (let ((model (make-model (gather seed 4000))))
    ((model 'train))
    model))

(define (ensemble size)
  (if (zero? size) '() (cons (trained-model size) (ensemble (- size 1)))))

(define models (ensemble 500))

(do ((input 0 (+ input 1))) ((= input 300))
  (for-each (lambda (model) ((model 'predict) input)) models))

(write (apply + (map (lambda (model) (apply + (model 'answers))) models)))
(newline)
