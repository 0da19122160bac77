(define eval interpret)
