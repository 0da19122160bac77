;;; The local variables of evaluated code.
;;;
;;; Their values are a list, LOCALS, innermost first.  It never changes, so continuations can share
;;; it.  A variable that is assigned or declared is in a box, which is a list of its value.
;;;
;;; A closure, and code that waits for a call, keep a list of only the variables that they will use.
;;; That makes evaluated code safe for space.

;; A variable's number is twice its level of nesting, and one more if it is in a box.
(define (level-of number) (%fx-shift-right number 1))
(define (boxed? number) (eq? (%fx-and number 1) 1))

(define (local-ref locals depth)
  (if (eq? depth 0) (car locals) (local-ref (cdr locals) (%fx-sub depth 1))))

;;; Sets of variables, as integers with a bit for each level

(define (only-variable number) (arithmetic-shift 1 (level-of number)))

(define (below-level level set) (bitwise-and set (- (arithmetic-shift 1 level) 1)))

;; SET without the variables NUMBERS, which are the innermost and in order.
(define (outside-of numbers set)
  (if (null? numbers) set (below-level (level-of (car numbers)) set)))

;;; Scopes

;; The variables that are in LOCALS, as a list in the same order and as a set.
(define-record-type scope
  (make-scope numbers set)
  scope?
  (numbers scope-numbers)
  (set scope-set))

(define empty-scope (make-scope '() 0))

(define (extend-scope scope numbers)
  (make-scope (append-reverse numbers (scope-numbers scope))
              (fold (lambda (number set) (bitwise-ior (only-variable number) set))
                    (scope-set scope)
                    numbers)))

(define (depth-in scope number)
  (count-from-level (%fx-add (level-of number) 1) (scope-numbers scope)))

;; How many of NUMBERS are at LEVEL or further in.
(define (count-from-level level numbers)
  (do ((numbers numbers (cdr numbers)) (count 0 (%fx-add count 1)))
      ((or (null? numbers) (%fx-less (level-of (car numbers)) level)) count)))

;; The part of SCOPE that is in SET, given the selection of that.
(define (restrict-scope scope set selection)
  (make-scope (select-locals selection (scope-numbers scope)) (bitwise-and set (scope-set scope))))

;;; Selections

;; How to keep only those locals of SCOPE that are in SET.  A selection is one of these:
;;   ()                       nothing
;;   SKIP                     all but the first so many, which takes no copy
;;   (SKIP TAKE . SELECTION)  after so many the next so many, and a selection of those after them
(define (selection-of scope set)
  (let loop ((numbers (scope-numbers scope))
             (kept (bitwise-and set (scope-set scope)))
             (dropped (bitwise-and (bitwise-not set) (scope-set scope))))
    (cond ((eq? dropped 0) 0)
          ((eq? kept 0) '())
          (else
           (let ((skip (count-from-level (integer-length kept) numbers))
                 (dropped (below-level (integer-length kept) dropped)))
             (if (eq? dropped 0)
                 skip
                 (let* ((level (integer-length dropped))
                        (end (count-from-level level numbers)))
                   (cons* skip (%fx-sub end skip)
                          (loop (list-tail numbers end) (below-level level kept) dropped)))))))))

(define-syntax selected
  (syntax-rules ()
    ((_ selection locals) (if (eq? selection 0) locals (select-locals selection locals)))))

(define (select-locals selection locals)
  (define (skip count locals)
    (if (eq? count 0) locals (skip (%fx-sub count 1) (cdr locals))))
  (cond ((null? selection) '())
        ((pair? selection)
         (let take ((count (cadr selection)) (locals (skip (car selection) locals)))
           (if (eq? count 0)
               (select-locals (cddr selection) locals)
               (cons (car locals) (take (%fx-sub count 1) (cdr locals))))))
        (else (skip selection locals))))
