; RUN: opt --passes=lower-to-heap,finish,guide-marker --print-ir-after=guide-marker -o out.hir
; While the second tree is built, only the left edge of the first is live.
(define (build depth) (if (= depth 0) '() (cons (build (- depth 1)) (build (- depth 1)))))
(define (height tree) (if (null? tree) 0 (+ 1 (height (car tree)))))
(let* ((first (build 3)) (second (build 4)))
  (+ (height first) (height second)))
