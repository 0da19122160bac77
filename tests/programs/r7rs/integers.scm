; Arithmetic on every pair of integers around the sizes at which the method changes.
; HRAC_GC_EVERY=64K
(define integers
  (apply append
         (map (lambda (bits)
                (let ((power (expt 2 bits)))
                  (list (- power 1) power (- power) (- -1 power) (quotient power -3))))
              '(0 31 62 63 64 127 128 192 1100))))

(define (mix digest n)
  (modulo (+ (* digest 31) (modulo n 1000000007) (if (< n 0) 1 0)) 998244353))

(define (digest operation)
  (fold-left (lambda (digest a)
               (fold-left (lambda (digest b) (mix digest (operation a b))) digest integers))
             0
             integers))

(define (unless-zero divide) (lambda (a b) (if (zero? b) 0 (divide a b))))
(define (order a b) (cond ((< a b) -1) ((= a b) 0) (else 1)))

;; Equal results have one representation, however they were reached.
(define (round-trip a b) (if (eqv? (- (+ a b) b) a) 1 0))

(define (root a b)
  (let-values (((root rest) (exact-integer-sqrt (abs (* a b)))))
    (+ root rest)))

(write (map digest
            (list + - * gcd root order round-trip
                  (unless-zero quotient) (unless-zero remainder) (unless-zero modulo))))
(newline)
