;;; Reading characters and bytes.

(define (eof-object) (%eof))
(define (eof-object? object) (%is object eof))

;; Whether PORT's buffer has something to read, after waiting for it if need be.
(define (fill! port)
  (or (%fx-less (input-position port) (input-limit port))
      (refill! port)))

(define (refill! port)
  (let ((device (input-device port)))
    (cond ((or (file-device? device) (driver? device))
           (let ((count (if (driver? device)
                            ((driver-fill device) (input-buffer port))
                            (%fill-buffer device (input-buffer port)))))
             (set-input-position! port 0)
             (set-input-limit! port count)
             (%fx-less 0 count)))
          ((eq? device 'closed) (fail-closed))
          (else #f))))

(define (ready? port)
  (let ((device (input-device port)))
    (cond ((eq? device 'closed) (fail-closed))
          ((%fx-less (input-position port) (input-limit port)) #t)
          (else (or (eq? device 'memory) (driver? device) (device-ready? device (input-buffer port)))))))

(define (device-ready? device buffer)
  (if (string? buffer) (%char-ready device) (%input-ready device)))

;; Changes PORT from text to bytes or back, and gives its new buffer, or #f if it has only one.
(define (exchange-buffers! port)
  (let ((spare (input-spare port))
        (device (input-device port)))
    (when (and spare (file-device? device))
      (%give-back-input device (%fx-sub (input-limit port) (input-position port))))
    (when spare
      (set-input-spare! port (input-buffer port))
      (set-input-buffer! port spare)
      (set-input-position! port 0)
      (set-input-limit! port 0))
    spare))

(define (advance! port)
  (set-input-position! port (%fx-add (input-position port) 1)))

;; Takes up to COUNT elements from PORT, as a list of slices of its buffer.
(define (take-slices port count)
  (if (and (%fx-less 0 count) (fill! port))
      (let* ((start (input-position port))
             (size (min count (%fx-sub (input-limit port) start))))
        (set-input-position! port (%fx-add start size))
        (cons (%slice (input-buffer port) start (%fx-add start size))
              (take-slices port (%fx-sub count size))))
      '()))

;; New SLICES as one sequence.  Most often there is only one, which needs no copy.
(define (joined concatenate slices)
  (if (and (pair? slices) (null? (cdr slices))) (car slices) (concatenate slices)))

;;; Characters

(define (input-text port)
  (let ((buffer (input-buffer port)))
    (if (string? buffer) buffer (change-to-text! port))))

(define (change-to-text! port) (or (exchange-buffers! port) (fail-not-textual)))

(define (next-char port)
  (let* ((text (input-text port))
         (position (input-position port)))
    (if (%fx-less position (input-limit port))
        (string-ref text position)
        (next-char-after-refill port))))

(define (take-char port)
  (let* ((text (input-text port))
         (position (input-position port)))
    (cond ((%fx-less position (input-limit port))
           (set-input-position! port (%fx-add position 1))
           (string-ref text position))
          (else (take-char-after-refill port)))))

;; These are apart so that the common cases above are small enough to be inlined.
(define (next-char-after-refill port)
  (if (refill! port) (string-ref (input-buffer port) 0) (%eof)))

(define (take-char-after-refill port)
  (let ((char (next-char-after-refill port)))
    (when (char? char) (advance! port))
    char))

(define peek-char (port-lambda () (port current-input) (next-char port)))
(define read-char (port-lambda () (port current-input) (take-char port)))
(define char-ready? (port-lambda () (port current-input) (input-text port) (ready? port)))

;; Takes a string from PORT, a buffer at a time.  FIND-END gives the index in TEXT at which it ends,
;; from START, or else LIMIT.
(define-syntax take-slices-until
  (syntax-rules ()
    ((_ (port text start limit) find-end)
     (let ((text (input-text port)))
       ;; A loop is then spared this check.
       (%check text string)
       (let next-slice ((earlier '()))
         (let* ((start (input-position port))
                (limit (input-limit port))
                (end find-end)
                (slice (%slice text start end)))
           (set-input-position! port end)
           (cond ((and (eq? end limit) (refill! port)) (next-slice (cons slice earlier)))
                 ((null? earlier) slice)
                 (else (string-concatenate (reverse (cons slice earlier)))))))))))

;; Takes a string from PORT, up to the end or to the first CHAR for which STOP? holds.
(define-syntax take-until
  (syntax-rules ()
    ((_ (char port) stop?)
     (take-slices-until (port text start limit)
       (let scan ((end start))
         (if (and (%fx-less end limit) (not (let ((char (string-ref text end))) stop?)))
             (scan (%fx-add end 1))
             end))))))

;; The same, up to the character ONE or OTHER.
(define (take-until-either one other port)
  (take-slices-until (port text start limit) (%find-char text start limit one other)))

(define read-line (port-lambda () (port current-input) (take-line port)))

(define (take-line port)
  (if (eof-object? (next-char port))
      (%eof)
      (let ((line (take-until-either #\newline #\return port)))
        (when (and (%fx-less (input-position port) (input-limit port))
                   (eq? (take-char port) #\return)
                   (eq? (next-char port) #\newline))
          (advance! port))
        line)))

(define read-string
  (port-lambda (count) (port current-input)
    (input-text port)
    (if (or (eq? (check-count count) 0) (fill! port))
        (joined string-concatenate (take-slices port count))
        (%eof))))

;;; Bytes

(define (input-bytes port)
  (let ((buffer (input-buffer port)))
    (if (bytevector? buffer) buffer (change-to-bytes! port))))

(define (change-to-bytes! port) (or (exchange-buffers! port) (fail-not-binary)))

(define peek-u8
  (port-lambda () (port current-input)
    (let ((bytes (input-bytes port)))
      (if (fill! port)
          (bytevector-u8-ref bytes (input-position port))
          (%eof)))))

(define read-u8
  (port-lambda () (port current-input)
    (let ((byte (peek-u8 port)))
      (unless (eof-object? byte) (advance! port))
      byte)))

(define u8-ready? (port-lambda () (port current-input) (input-bytes port) (ready? port)))

(define read-bytevector
  (port-lambda (count) (port current-input)
    (input-bytes port)
    (if (or (eq? (check-count count) 0) (fill! port))
        (joined bytevector-concatenate (take-slices port count))
        (%eof))))

(define read-bytevector!
  (case-lambda
    ((bytes) (read-bytevector! bytes current-input))
    ((bytes port) (read-bytevector! bytes port 0))
    ((bytes port start) (read-bytevector! bytes port start (bytevector-length bytes)))
    ((bytes port start end)
     (check-range start end (bytevector-length bytes))
     (let ((taken (read-bytevector (%fx-sub end start) port)))
       (cond ((eof-object? taken) taken)
             (else
              (bytevector-copy! bytes start taken)
              (bytevector-length taken)))))))
