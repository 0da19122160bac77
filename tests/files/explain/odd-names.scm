; RUN: explain --at 5:3 -O0
; RUN: explain --at 5:3 -O0 --dot
(define-record-type box (make-box |"é́\\&lt;\x1b;\xa;|) box? (|"é́\\&lt;\x1b;\xa;| contents))
(define (size |\\N\x9b;|)
  (length (contents |\\N\x9b;|)))
(size (make-box (list 1 2)))
