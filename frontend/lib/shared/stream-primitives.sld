;;; The representation of the streams of SRFI 41, on top of promises.

(define-library (shared stream-primitives)
  (export stream-null stream-cons stream? stream-null? stream-pair? stream-car stream-cdr
          stream-lambda check-stream stream-delay make-cell stream-case stream-head)
  (begin
    ;; A stream is stream-null, a cell or a suspension.  The head of a cell is a promise.
    (define-record-type stream-pair
      (make-cell head tail)
      cell?
      (head cell-head)
      (tail cell-tail))

    ;; Its promise gives stream-null or a cell.
    (define-record-type stream
      (make-suspension promise)
      suspension?
      (promise suspension-promise))

    (define-record-type empty-stream (make-empty-stream) empty-stream?)

    (define stream-null (make-empty-stream))

    (define (stream? object) (or (suspension? object) (cell? object) (empty-stream? object)))

    (define (check-stream object)
      (if (stream? object) object (%fail "expected a stream, got" object)))

    ;;; Making streams

    ;; The stream that EXPRESSION will give.  Any chain of these is forced in constant space.
    (define-syntax stream-delay
      (syntax-rules ()
        ((_ expression) (make-suspension (delay-force (stream->promise expression))))))

    (define (stream->promise stream)
      (if (suspension? stream)
          (suspension-promise stream)
          (make-promise (check-stream stream))))

    (define-syntax stream-cons
      (syntax-rules ()
        ((_ head tail) (make-cell (delay head) (stream-delay tail)))))

    (define-syntax stream-lambda
      (syntax-rules ()
        ((_ formals body0 body ...) (lambda formals (stream-delay (let () body0 body ...))))))

    ;;; Taking streams apart

    (define (resolve object)
      (if (suspension? object) (force (suspension-promise object)) object))

    (define (stream-null? object) (empty-stream? (resolve object)))
    (define (stream-pair? object) (cell? (resolve object)))

    (define (first-cell stream)
      (let ((cell (resolve stream)))
        (if (cell? cell) cell (%fail "expected a stream that is not empty, got" cell))))

    (define (stream-head stream) (cell-head (first-cell stream)))
    (define (stream-car stream) (force (stream-head stream)))
    (define (stream-cdr stream) (cell-tail (first-cell stream)))

    ;; Binds HEAD, a promise, and TAIL.  Whatever keeps only the head does not keep the stream.
    (define-syntax stream-case
      (syntax-rules ()
        ((_ stream (() if-empty) ((head . tail) body ...))
         (let ((cell (resolve stream)))
           (if (cell? cell)
               (let ((head (cell-head cell)) (tail (cell-tail cell)))
                 body ...)
               (begin (check-stream cell) if-empty))))))))
