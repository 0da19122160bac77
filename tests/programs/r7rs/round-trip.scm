;;; Every datum survives write and read, and every number survives number->string in each radix.
;;; HRAC_GC_EVERY=256K
(import (scheme base) (scheme char) (scheme read) (scheme write))

(define seed 20261224)

(define (random limit)
  (set! seed (modulo (+ (* seed 6364136223846793005) 1442695040888963407) (expt 2 64)))
  (modulo (quotient seed 65536) limit))

(define (pick choices) (vector-ref choices (random (vector-length choices))))

(define (some make)
  (do ((count (random 5) (- count 1))
       (items '() (cons (make) items)))
      ((= count 0) items)))

(define (random-natural)
  (do ((words (random 7) (- words 1))
       (n (random 40) (+ (* n (expt 2 30)) (random (expt 2 30)))))
      ((= words 0) n)))

(define (random-integer) (* (pick #(1 -1)) (random-natural)))

(define (random-number)
  (case (random 5)
    ((0) (random-integer))
    ((1) (/ (random-integer) (+ (random-natural) 1)))
    ((2) (inexact (* (random-integer) (expt 2 (- (random 2200) 1250)))))
    ((3) (inexact (/ (random-integer) (expt 10 (random 30)))))
    (else (pick #(0.0 -0.0 +inf.0 -inf.0 +nan.0 5e-324 1e21 1e-7 18 -4611686018427387904)))))

(define (random-char)
  (let ((code (random (pick #(128 128 #x300 #x3100 #x110000)))))
    (cond ((<= #xd800 code #xdfff) #\xfeff)
          ((zero? (random 20)) (pick #(#\x85 #\xa0 #\x200b #\x2028 #\xfeff #\xfffd)))
          (else (integer->char code)))))

;; Names are made of the pieces of numerals and of other syntax.
(define (random-text)
  (apply string-append
         (some (lambda ()
                 (if (zero? (random 4))
                     (string (random-char))
                     (pick #("+" "-" "." "i" "I" "1" "0" "/" "@" "e" "inf.0" "NaN.0" "#" "x"
                             "|" "\\" ";" " " "'" "a" "#!" "=" "\"")))))))

(define (random-datum depth)
  (let ((part (lambda () (random-datum (- depth 1)))))
    (case (random (if (zero? depth) 8 12))
      ((0) (random-number))
      ((1) (random-char))
      ((2) (random-text))
      ((3 4 5) (string->symbol (random-text)))
      ((6) (apply bytevector (some (lambda () (random 256)))))
      ((7) (pick #(#t #f () quote unquote)))
      ((8) (cons (part) (part)))
      ((9) (list->vector (some part)))
      (else (some part)))))

(define (written datum)
  (let ((port (open-output-string)))
    (write datum port)
    (get-output-string port)))

(define (survives-reading? datum)
  (let ((port (open-input-string (written datum))))
    (and (equal? (read port) datum) (eof-object? (read port)))))

(define (survives-each-radix? number)
  (do ((radix 2 (+ radix 1)))
      ((or (> radix 36) (not (eqv? (string->number (number->string number radix) radix) number)))
       (> radix 36))))

(define (number-or-false? text)
  (let ((result (string->number text (pick #(2 10 10 16 36)))))
    (or (not result) (number? result))))

(define (try count make holds?)
  (do ((n 0 (+ n 1)))
      ((= n count) (write count) (newline))
    (let ((example (make)))
      (unless (holds? example)
        (write example)
        (write-string " fails\n")))))

(try 20000 (lambda () (random-datum 2)) survives-reading?)
(try 600 random-number survives-each-radix?)
(try 10000 (lambda () (string-append (pick #("" "" "#e" "#i" "#x")) (random-text))) number-or-false?)
