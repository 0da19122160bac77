(define (get) late)
(get)
(define late 1)
