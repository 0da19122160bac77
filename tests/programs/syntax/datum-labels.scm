; Labels make literals shared and circular.
(define ring '#0=(a b . #0#))
(define shared '(#1=(x) #1# (x)))
(define nest '#2=#(1 #2#))
(list (eq? ring (cddr ring))
      (eq? (car shared) (cadr shared))
      (eq? (car shared) (caddr shared))
      (eq? nest (vector-ref nest 1))
      (+ #3=(* 2 3) #3#))
