(define-record-type <point> (make-point x) point? (x point-x))
(point-x 5)
