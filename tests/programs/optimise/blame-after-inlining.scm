; A failure in inlined, specialised library code names the user's call, after the output so far.
(import (scheme base) (scheme write))

(define (show-all rows)
  (for-each (lambda (row) (display (length row))) rows))

(show-all '((a) (b c) (d . e)))
