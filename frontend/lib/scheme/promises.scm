;;; Delayed evaluation.

;; What CONTENT is depends on STATE:
;;   done       the value
;;   delayed    a thunk that gives the value
;;   chained    a thunk that gives another promise, whose value this one shares
;;   forwarded  the promise that has taken over this one's work
(define-record-type promise
  (new-promise state content)
  promise?
  (state promise-state set-promise-state!)
  (content promise-content set-promise-content!))

(define-syntax delay
  (syntax-rules ()
    ((_ expression) (new-promise 'delayed (lambda () expression)))))

(define-syntax delay-force
  (syntax-rules ()
    ((_ expression) (new-promise 'chained (lambda () expression)))))

(define (make-promise object)
  (if (promise? object) object (new-promise 'done object)))

(define (force object)
  (cond ((not (promise? object)) object)
        ((eq? (promise-state object) 'done) (promise-content object))
        (else (force-pending (representative object)))))

(define (force-pending promise)
  (let ((state (promise-state promise)))
    (if (eq? state 'done)
        (promise-content promise)
        (let* ((result ((promise-content promise)))
               ;; The thunk may have forced this very promise.
               (promise (representative promise)))
          (cond ((eq? (promise-state promise) 'done))
                ((eq? state 'delayed) (update-promise! promise 'done result))
                (else (take-over! promise (representative result))))
          (force-pending promise)))))

;; The link goes from INNER to OUTER, so a chain of any length is forced in constant space.
(define (take-over! outer inner)
  (unless (eq? outer inner)
    (update-promise! outer (promise-state inner) (promise-content inner))
    (unless (eq? (promise-state inner) 'done)
      (update-promise! inner 'forwarded outer))))

(define (representative promise)
  (if (eq? (promise-state promise) 'forwarded)
      (representative (promise-content promise))
      promise))

(define (update-promise! promise state content)
  (set-promise-state! promise state)
  (set-promise-content! promise content))
