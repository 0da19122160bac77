(define five 5)
(five)
