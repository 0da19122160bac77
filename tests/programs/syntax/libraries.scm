; Libraries in this file and beside it, and each kind of import set.
(define-library (counter)
  (export next! (rename current peek) bump)
  (import (scheme base) (only (scheme write) display))
  (begin
    (define count 0)
    (define (current) count)
    (define (next!) (set! count (+ count 1)) count)
    (define-syntax bump (syntax-rules () ((_ by) (set! count (+ count by)))))
    (display "counter runs once\n")))

(import (except (scheme base) square)
        (rename (scheme write) (write show))
        (prefix (counter) counter:)
        (only (counter) peek)
        (support shapes area))

(define count 'mine)
(counter:next!)
(counter:bump 10)
(include "support/included.inc")
(show (list (peek) count (square 3) (disc 2) included))
(newline)
