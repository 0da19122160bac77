;;; Bytevectors.

(define (bytevector? object) (%is object bytevector))
(define (bytevector-length bytes) (%bytevector-length bytes))
(define (bytevector-u8-ref bytes index) (%bytevector-ref bytes index))
(define (bytevector-u8-set! bytes index byte) (%bytevector-set bytes index (check-byte byte)))

(define (byte? object) (and (%is object fixnum) (eq? (%fx-and object 255) object)))

(define (check-byte byte)
  (if (byte? byte) byte (%fail "expected a byte, got" byte)))

(define make-bytevector
  (case-lambda
    ((size) (%make-bytevector size 0))
    ((size fill) (%make-bytevector size (check-byte fill)))))

(define (bytevector . bytes) (list->bytevector bytes))

(define (list->bytevector bytes)
  (filled-from-list (make-bytevector (length bytes)) bytevector-u8-set! bytes))

(define bytevector-copy
  (range-lambda (bytes) (start end (bytevector-length bytes))
    (%slice bytes start end)))

(define bytevector-copy!
  (range-lambda (to at from) (start end (bytevector-length from))
    (check-room at (%fx-sub end start) (bytevector-length to))
    (%copy-slice to at from start end)))

(define (bytevector-append . parts) (bytevector-concatenate parts))

(define (bytevector-concatenate parts)
  (let join ((parts parts) (at 0))
    (if (null? parts)
        (make-bytevector at)
        (let* ((part (car parts))
               (result (join (cdr parts) (%fx-add at (bytevector-length part)))))
          (%copy-slice result at part 0 (bytevector-length part))
          result))))

(define utf8->string
  (range-lambda (bytes) (start end (bytevector-length bytes))
    (%decode-utf8 bytes start end)))

(define string->utf8
  (range-lambda (text) (start end (string-length text))
    (%encode-utf8 text start end)))
