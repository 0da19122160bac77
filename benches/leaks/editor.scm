;; An editor keeps each version of its text beside a tree of marks, and nobody ever replays them.
(import (scheme base) (scheme write) (scheme process-context))

(define-record-type editor (make-editor text marks versions) editor?
  (text editor-text set-editor-text!)
  (marks editor-marks set-editor-marks!)
  (versions editor-versions set-editor-versions!))

(define-record-type mark (make-mark place left right) mark?
  (place mark-place)
  (left mark-left)
  (right mark-right))

(define (marks depth)
  (and (> depth 0) (make-mark depth (marks (- depth 1)) (marks (- depth 1)))))

(define (total tree)
  (if tree (+ (mark-place tree) (total (mark-left tree)) (total (mark-right tree))) 0))

(define (edit! editor command)
  (if (eq? command 'replay)
      (for-each write-bytevector (editor-versions editor))
      (let ((old (editor-text editor)))
        (set-editor-versions! editor (cons old (editor-versions editor)))
        (set-editor-text! editor (bytevector-copy old)))))

(define command (if (member "replay" (command-line)) 'replay 'type))
(define editor (make-editor (make-bytevector 2000 1) (marks 17) '()))

(do ((n 0 (+ n 1))) ((= n 15000))
  (edit! editor command))

(write (list (total (editor-marks editor)) (bytevector-length (editor-text editor))))
(newline)

;; To mend it, replace `(cons old (editor-versions editor))` by `'()`.
