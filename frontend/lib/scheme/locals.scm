;;; The local variables of evaluated code.
;;;
;;; Their values are a list, LOCALS, innermost first.  It never changes, so continuations can share
;;; it.  A variable that is assigned or declared is in a box, which is a list of its value.
;;;
;;; A closure, and code that waits for a call, keep a list of only the variables that they will use.
;;; That makes evaluated code safe for space.

;; A variable's number is twice its level of nesting, and one more if it is in a box.  A SCOPE is the
;; list of the numbers of what is in LOCALS.
(define (level-of number) (%fx-shift-right number 1))
(define (boxed? number) (eq? (%fx-and number 1) 1))

(define (depth-in scope number)
  (do ((scope scope (cdr scope)) (depth 0 (%fx-add depth 1)))
      ((eq? (car scope) number) depth)))

(define (local-ref locals depth)
  (if (eq? depth 0) (car locals) (local-ref (cdr locals) (%fx-sub depth 1))))

;;; Sets of variables, as integers with a bit for each level

(define (only-variable number) (arithmetic-shift 1 (level-of number)))

;; SET without the variables NUMBERS, which are the innermost and in order.
(define (outside-of numbers set)
  (if (null? numbers) set (bitwise-and set (- (only-variable (car numbers)) 1))))

;; The part of SCOPE that is in SET.
(define (restrict-scope scope set)
  (if (eq? set 0)
      '()
      (let* ((level (%fx-sub (integer-length set) 1))
             (rest (search (number scope) (eq? (level-of number) level))))
        (cons (car rest) (restrict-scope (cdr rest) (- set (only-variable (car rest))))))))

;;; Selections

;; How to make the locals of KEPT from those of SCOPE.  A selection is one of these:
;;   ()                   nothing
;;   COUNT                all but the first so many, which takes no copy
;;   (COUNT . SELECTION)  the one after so many, and a selection of those after it
(define (selection scope kept)
  (cond ((eq? scope kept) 0)
        ((null? kept) '())
        (else
         (let* ((count (depth-in scope (car kept)))
                (rest (selection (list-tail scope (%fx-add count 1)) (cdr kept))))
           (if (eq? rest 0) count (cons count rest))))))

(define-syntax selected
  (syntax-rules ()
    ((_ selection locals) (if (eq? selection 0) locals (select-locals selection locals)))))

(define (select-locals selection locals)
  (define (skip count locals)
    (if (eq? count 0) locals (skip (%fx-sub count 1) (cdr locals))))
  (cond ((null? selection) '())
        ((pair? selection)
         (let ((rest (skip (car selection) locals)))
           (cons (car rest) (select-locals (cdr selection) (cdr rest)))))
        (else (skip selection locals))))
