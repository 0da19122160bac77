; Prints a number. Its text is allocated, so each observation is also a collection.
(define (show number)
  (display (number->string number))
  (newline))
