;; A server keeps every response in its session's history. Only a `replay` request reads one, and none ever comes.
(import (scheme base) (scheme write) (scheme process-context))

(define-record-type session (make-session user visits history) session?
  (user session-user)
  (visits session-visits set-session-visits!)
  (history session-history set-session-history!))

(define sessions '())
(define catalogue (make-list 20000 7))

(define (session-of user)
  (cond ((assv user sessions) => cdr)
        (else (let ((session (make-session user 0 '())))
                (set! sessions (cons (cons user session) sessions))
                session))))

(define (render page)
  (make-list 100 page))

(define (serve kind user page)
  (let ((session (session-of user)))
    (set-session-visits! session (+ (session-visits session) 1))
    (if (eq? kind 'replay)
        (apply + (apply append (session-history session)))
        (let ((response (render page)))
          (set-session-history! session (cons response (session-history session)))
          (apply + response)))))

(define kind (if (member "replay" (command-line)) 'replay 'get))

(let loop ((n 0) (total 0))
  (if (< n 30000)
      (loop (+ n 1) (+ total (serve kind (modulo n 50) (modulo n 13))))
      (begin (write (list total (session-visits (session-of 0)) (apply + catalogue)))
             (newline))))

;; To mend it, replace `(cons response (session-history session))` by `'()`.
