; The evaluator's vectors, strings and bytevectors. A string that `make-string` makes is an object of
; the kind `text`. Any other is an atom, and never changes.

(define (%slice kind old start)
  (let* ((end (%length (%assume kind old)))
         (new (%filled kind (- end start) 0)))
    (%copy! new 0 old start end)
    new))
(define (%join kind first second)
  (let* ((middle (%length (%assume kind first)))
         (new (%filled kind (+ middle (%length (%assume kind second))) 0)))
    (%copy! new 0 first 0 middle)
    (%copy! new middle second 0 (%length second))
    new))

(define (vector? value) (%is? 'vector value))
(define (vector . elements) (list->vector elements))
(define (list->vector elements) (apply %make 'vector elements))
(define (make-vector count fill) (%filled 'vector count fill))
(define (vector-length vector) (%length (%expect 'vector-length 'vector vector)))
(define (vector->list vector) (%fields (%assume 'vector vector)))
(define (%index who vector index)
  (if (and (vector? vector) (number? index) (<= 0 index) (< index (vector-length vector)))
      index
      (%fail who)))
(define (vector-ref vector index) (%field vector (%index 'vector-ref vector index)))
(define (vector-set! vector index value)
  (%set-field! vector (%index 'vector-set! vector index) value))
(define vector-fill!
  (case-lambda
    ((vector value) (vector-fill! vector value 0))
    ((vector value start)
     (let ((end (%length (%assume 'vector vector))))
       (%copy! vector start (%filled 'row end value) start end)))))
(define vector-copy
  (case-lambda ((vector) (vector-copy vector 0)) ((vector start) (%slice 'vector vector start))))
(define (vector-copy! target at source)
  (%copy! (%assume 'vector target) at source 0 (%length (%assume 'vector source))))
(define (vector-append first second) (%join 'vector first second))
(define (vector-map function vector) (list->vector (map function (vector->list vector))))

(define (%byte value) (if (and (number? value) (eqv? value (modulo value 256))) value (%reject)))
(define (bytevector? value) (%is? 'bytevector value))
(define (make-bytevector count fill) (%filled 'bytevector count (%byte fill)))
(define (bytevector-length bytes) (%length (%assume 'bytevector bytes)))
(define (bytevector-u8-ref bytes index) (%field (%assume 'bytevector bytes) index))
(define (bytevector-u8-set! bytes index value)
  (%set-field! (%assume 'bytevector bytes) index (%byte value)))
(define (bytevector-copy bytes start) (%slice 'bytevector bytes start))
(define (bytevector-append first second) (%join 'bytevector first second))

(define (integer->char code) (%make 'char (%byte code)))
(define (char->integer char) (%field (%assume 'char char) 0))
(define (make-string count fill) (%filled 'text count (char->integer fill)))
(define (string-length text) (%length (%assume 'text text)))
(define (string-ref text index) (integer->char (%field (%assume 'text text) index)))
(define (string-set! text index char) (%set-field! (%assume 'text text) index (char->integer char)))
(define string-copy
  (case-lambda
    ((string) (if (string? string) string (%reject)))
    ((text start) (%slice 'text text start))))
(define (string-append first second) (%join 'text first second))
(define (string=? first second)
  (if (and (string? first) (string? second)) (%same? first second) (%reject)))
