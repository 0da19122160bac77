;; A chain with links both ways: editing moves on, and the links back keep the old revisions.
(import (scheme base) (scheme write))

(define-record-type revision
  (make-revision lines previous drafts)
  revision?
  (lines revision-lines)
  (previous revision-previous set-revision-previous!)
  (drafts revision-drafts set-revision-drafts!))

(define (edit lines salt)
  (map (lambda (line) (modulo (+ (* line 17) salt) 4099)) lines))

(define (propose! base salt)
  (let ((draft (make-revision (edit (revision-lines base) salt) #f '())))
    (set-revision-previous! draft base)
    (set-revision-drafts! base (cons draft (revision-drafts base)))))

(define (quality draft) (apply + (revision-lines draft)))

(define (best drafts)
  (if (null? (cdr drafts))
      (car drafts)
      (let ((rival (best (cdr drafts))))
        (if (> (quality (car drafts)) (quality rival)) (car drafts) rival))))

(define (improve base rounds)
  (cond ((zero? rounds) base)
        (else
         (do ((salt 0 (+ salt 1))) ((= salt 12))
           (propose! base salt))
         (improve (best (revision-drafts base)) (- rounds 1)))))

(define first-lines (do ((n 0 (+ n 1)) (lines '() (cons n lines))) ((= n 4000) lines)))
(write (quality (improve (make-revision first-lines #f '()) 60)))
(newline)
