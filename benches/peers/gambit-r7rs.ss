;;; Common procedures of R7RS that Gambit 4.9.3 has under other names.

(define (exact x) (inexact->exact x))
(define (inexact x) (exact->inexact x))
(define (flush-output-port . port) (apply force-output port))
(define (current-second) (time->seconds (current-time)))
