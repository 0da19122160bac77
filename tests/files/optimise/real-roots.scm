; RUN: opt --hra off --print-ir-after=unbox --print-ir-function=walk -o out.hir
; The root of a sum of squares is real, even though it goes round the loop, so nothing is boxed.
(import (scheme base) (scheme inexact) (scheme write))

(define (walk x y steps)
  (if (= steps 0)
      (< x y)
      (let ((distance (sqrt (+ (* x x) (* y y)))))
        (walk (- y distance) (/ x distance) (- steps 1)))))

(write (walk 3.0 4.0 100))
