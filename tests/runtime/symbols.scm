;;; Makes many symbols and keeps every hundredth: in a vector, and so through the write barrier.
(define count (read))
(define (tag n) (string->symbol (string-append "tag-" (number->string n))))
(define kept (make-vector (quotient count 100) #f))

(define literals-met
  (do ((n 0 (+ n 1))
       (met 0 (if (memq (tag n) '(tag-7 tag-999)) (+ met 1) met)))
      ((= n count) met)
    (when (zero? (remainder n 100))
      (vector-set! kept (quotient n 100) (tag n)))))

(define (intact? index)
  (or (= index (vector-length kept))
      (and (eq? (vector-ref kept index) (tag (* index 100)))
           (intact? (+ index 1)))))

(list literals-met (intact? 0))
