; R7RS 6.9: bytevectors.
; HRAC_GC_EVERY=1K
(include "support/check.scm")

(define (after change!)
  (let ((bytes (bytevector 1 2 3 4 5)))
    (change! bytes)
    bytes))

(check ((list (bytevector) (make-bytevector 2 255)) (#u8() #u8(255 255)))
       ((list (bytevector-length #u8(1 200)) (bytevector-u8-ref #u8(1 200) 1)) (2 200))
       ((bytevector-copy #u8(1 2 3 4 5) 2 4) #u8(3 4))
       ((bytevector-append #u8(0 1) #u8() #u8(2)) #u8(0 1 2))
       ((after (lambda (bytes) (bytevector-u8-set! bytes 4 0))) #u8(1 2 3 4 0))
       ((after (lambda (bytes) (bytevector-copy! bytes 1 bytes 0 3))) #u8(1 1 2 3 5))
       ((after (lambda (bytes) (bytevector-copy! bytes 3 #u8(8 9)))) #u8(1 2 3 8 9))
       ((list (utf8->string #u8(65 206 187)) (utf8->string #u8(65 206 187) 1)) ("Aλ" "λ"))
       ((list (string->utf8 "Aλ") (string->utf8 "Aλb" 1 2)) (#u8(65 206 187) #u8(206 187))))

(check-fails (bytevector 256) (bytevector-u8-ref #u8(1) 1) (bytevector-copy #u8(1) 0 2)
             (bytevector-u8-set! (bytevector 1) 0 -1) (utf8->string #u8(206)))

(report)
