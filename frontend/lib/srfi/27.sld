;;; SRFI 27: sources of random bits.
;;;
;;; The generator is xoshiro128**, from Blackman and Vigna, "Scrambled linear pseudorandom number
;;; generators".  Its state is four words of 32 bits, not all zero.  It is not for cryptography.

(define-library (srfi 27)
  (export random-integer random-real default-random-source make-random-source random-source?
          random-source-state-ref random-source-state-set! random-source-randomize!
          random-source-pseudo-randomize! random-source-make-integers random-source-make-reals)
  (import (shared hashing))
  (begin
    (define-record-type random-source
      (random-source-of words)
      random-source?
      (words source-words set-source-words!))

    (define (make-random-source)
      (random-source-of (vector #x243f6a88 #x85a308d3 #x13198a2e #x03707344)))

    (define default-random-source (make-random-source))

    (define (word n) (%fx-and n #xffffffff))

    (define (rotate-word n count)
      (word (%fx-or (%fx-shift-left n count) (%fx-shift-right n (%fx-sub 32 count)))))

    (define (next-word! source)
      (let* ((words (source-words source))
             (a (vector-ref words 0))
             (b (vector-ref words 1))
             (c (%fx-xor (vector-ref words 2) a))
             (d (%fx-xor (vector-ref words 3) b)))
        (vector-set! words 0 (%fx-xor a d))
        (vector-set! words 1 (%fx-xor b c))
        (vector-set! words 2 (%fx-xor c (word (%fx-shift-left b 9))))
        (vector-set! words 3 (rotate-word d 11))
        (word (%fx-mul (rotate-word (word (%fx-mul b 5)) 7) 9))))

    ;;; States

    (define (random-source-state-ref source)
      (cons 'xoshiro128** (vector->list (source-words source))))

    (define (random-source-state-set! source state)
      (unless (and (list? state)
                   (= (length state) 5)
                   (eq? (car state) 'xoshiro128**)
                   (every (lambda (n) (and (%is n fixnum) (eq? n (word n)))) (cdr state))
                   (any positive? (cdr state)))
        (%fail "expected the state of a random source, got" state))
      (set-source-words! source (list->vector (cdr state))))

    ;; Each word of the state is a different hash of all of NUMBERS, which are not negative.
    (define (seed! source numbers)
      (define (absorb n raw)
        (if (%is n fixnum)
            (combine-hashes raw n)
            (absorb (arithmetic-shift n -60)
                    (combine-hashes raw (- -1 (bitwise-and n #xfffffffffffffff))))))
      (define (seed-word index)
        (word (%fx-shift-right (combine-hashes (fold absorb (combine-hashes index 0) numbers) 0)
                               31)))
      (let ((nonzero (%fx-or (seed-word 0) 1)))
        (set-source-words! source (vector nonzero (seed-word 1) (seed-word 2) (seed-word 3)))))

    (define (random-source-pseudo-randomize! source i j)
      (define (check-index n)
        (if (and (exact-integer? n) (<= 0 n))
            n
            (%fail "expected an exact integer that is not negative, got" n)))
      (seed! source (list (check-index i) (check-index j))))

    ;; The clock and the old state make do where the system has no source of entropy.
    (define (random-source-randomize! source)
      (seed! source
             (append (system-entropy)
                     (list (exact (round (* (current-second) 1e6))) (current-jiffy))
                     (vector->list (source-words source)))))

    (define (system-entropy)
      (if (file-exists? "/dev/urandom")
          (let* ((port (open-binary-input-file "/dev/urandom"))
                 (bytes (list-tabulate 16 (lambda (index) (read-u8 port)))))
            (close-port port)
            (filter exact-integer? bytes))
          '()))

    ;;; Numbers

    (define (next-bits! source count)
      (if (%fx-less-equal count 32)
          (%fx-shift-right (next-word! source) (%fx-sub 32 count))
          (let* ((low (%fx-mul (%fx-shift-right (%fx-add count 31) 6) 32))
                 (high (next-bits! source (%fx-sub count low))))
            (+ (arithmetic-shift high low) (next-bits! source low)))))

    ;; Drawing again, unlike taking a remainder, favours no result.
    (define (next-integer! source limit)
      (unless (and (exact-integer? limit) (positive? limit))
        (%fail "expected a positive exact integer, got" limit))
      (let ((count (integer-length (- limit 1))))
        (let draw ()
          (let ((n (next-bits! source count)))
            (if (< n limit) n (draw))))))

    (define (next-real! source)
      (let ((n (next-bits! source 53)))
        (if (eq? n 0)
            (next-real! source)
            (/ (inexact n) 9007199254740992.))))

    (define (random-integer limit) (next-integer! default-random-source limit))
    (define (random-real) (next-real! default-random-source))

    (define (check-source source)
      (unless (random-source? source)
        (%fail "expected a random source, got" source)))

    (define (random-source-make-integers source)
      (check-source source)
      (lambda (limit) (next-integer! source limit)))

    (define random-source-make-reals
      (case-lambda
        ((source)
         (check-source source)
         (lambda () (next-real! source)))
        ((source unit)
         (check-source source)
         (unless (and (real? unit) (< 0 unit 1))
           (%fail "expected a unit between 0 and 1, got" unit))
         (let ((steps (ceiling (/ (exact unit)))))
           (define (next-fraction!) (/ (+ (next-integer! source (- steps 1)) 1) steps))
           (define (next-fine-real!)
             (let ((x (inexact (next-fraction!))))
               (if (< 0 x 1) x (next-fine-real!))))
           (cond ((exact? unit) next-fraction!)
                 ((<= steps 9007199254740992) (random-source-make-reals source))
                 (else next-fine-real!))))))))
