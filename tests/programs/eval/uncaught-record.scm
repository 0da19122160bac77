;;; An error object prints its contents, and an uncaught record its fields.
(import (scheme base) (scheme write))

(define-record-type <failure> (failure code details cause) failure?
  (code failure-code)
  (details failure-details)
  (cause failure-cause set-failure-cause!))

(define caught (guard (e (#t e)) (error "wrong:" "text" (list 1))))
(write (list caught))
(display caught)
(set-car! (cadr (error-object-irritants caught)) caught)
(write caught)

(define looped (failure 404 '("not" found) #f))
(set-failure-cause! looped looped)
(write looped)
(newline)
(raise looped)
