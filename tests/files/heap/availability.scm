; RUN: opt --passes=lower-to-heap,annotate-availability --print-ir-after=annotate-availability -o out.hir
; A pair on both edges is a pair where they meet, and a constant is no cell.
(define (f x)
  (let ((sure (if (pair? x) x (cons 1 2)))
        (unsure (if (pair? x) x 5)))
    (eq? sure unsure)))
(f (cons 3 4))
