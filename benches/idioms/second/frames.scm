;; A vector read once from front to back: each frame is dead once it has been encoded.
(import (scheme base) (scheme write))

(define (render number)
  (let ((pixels (make-vector 3000)))
    (let fill ((at 0))
      (when (< at 3000)
        (vector-set! pixels at (modulo (* at (+ number 7)) 251))
        (fill (+ at 1))))
    pixels))

(define (differences pixels)
  (let ((deltas (make-vector (vector-length pixels) 0)))
    (do ((at 1 (+ at 1))) ((>= at (vector-length pixels)) deltas)
      (vector-set! deltas at (- (vector-ref pixels at) (vector-ref pixels (- at 1)))))))

(define (film length)
  (let ((frames (make-vector length #f)))
    (do ((number 0 (+ number 1))) ((= number length) frames)
      (vector-set! frames number (render number)))))

(define (energy deltas)
  (let sum ((at 0) (total 0))
    (if (= at (vector-length deltas))
        total
        (sum (+ at 1) (+ total (abs (vector-ref deltas at)))))))

(define (main)
  (let ((encoded (vector-map differences (film 700))))
    (let sum ((number 0) (total 0))
      (if (< number (vector-length encoded))
          (sum (+ number 1) (+ total (energy (vector-ref encoded number))))
          (begin (display total) (newline))))))

(main)
