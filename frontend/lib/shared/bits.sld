;;; Operations on the bits of exact integers, for SRFIs 60, 143 and 151.

(define-library (shared bits)
  (export bitwise-if bit-count first-set-bit any-bit-set? bit-set? copy-bit
          bit-field bit-field-any? bit-field-replace bit-field-replace-same
          bit-field-rotate bit-field-reverse bits->list list->bits)
  (begin
    (define (bitwise-if mask ones zeros)
      (bitwise-xor zeros (bitwise-and mask (bitwise-xor ones zeros))))

    (define (any-bit-set? test-bits n) (not (eq? (bitwise-and test-bits n) 0)))

    (define (first-set-bit n) (- (integer-length (bitwise-and n (- n))) 1))

    ;; Here and below, a bignum is split in halves: going bit by bit would take quadratic time.
    (define (bit-count n)
      (cond ((negative? (check-exact-integer n)) (bit-count (bitwise-not n)))
            ((%is n fixnum) (fixnum-bit-count n))
            (else
             (let ((half (quotient (integer-length n) 2)))
               (+ (bit-count (low-bits n half)) (bit-count (shift-right n half)))))))

    ;; Adds neighbouring counts within ever wider fields.  N is not negative.
    (define (fixnum-bit-count n)
      (let* ((twos (%fx-sub n (%fx-and (%fx-shift-right n 1) #x1555555555555555)))
             (fours (%fx-add (%fx-and twos #x3333333333333333)
                             (%fx-and (%fx-shift-right twos 2) #x3333333333333333)))
             (bytes (%fx-and (%fx-add fours (%fx-shift-right fours 4)) #x0f0f0f0f0f0f0f0f)))
        (%fx-and (%fx-shift-right (%fx-mul bytes #x0101010101010101) 56) #x7f)))

    (define (shift-right n count) (arithmetic-shift n (- count)))

    (define (low-bits n count)
      (if (and (%less 61 count) (<= 0 n) (<= (integer-length n) count))
          n
          (bitwise-and n (- (arithmetic-shift 1 count) 1))))

    ;;; Single bits

    (define (check-position index)
      (if (and (exact-integer? index) (<= 0 index))
          index
          (%fail "expected the index of a bit, got" index)))

    (define (bit-set? index n) (odd? (shift-right n (check-position index))))

    (define (copy-bit index n bit)
      (%check bit true false)
      (if (eq? bit (bit-set? index n))
          n
          (bitwise-xor n (arithmetic-shift 1 index))))

    ;;; Fields.  One may be far wider than any integer, so nothing here makes more bits than its
    ;;; result has.

    (define (field-width start end)
      (if (<= (check-position start) (check-position end))
          (- end start)
          (%fail "the field ends before its start, at" end)))

    (define (bit-field n start end)
      (let ((width (field-width start end)))
        (low-bits (shift-right n start) width)))

    (define (bit-field-any? n start end)
      (let* ((width (field-width start end))
             (lowest (first-set-bit (shift-right n start))))
        (< -1 lowest width)))

    (define (bit-field-replace n field start end)
      (let* ((width (field-width start end))
             (change (low-bits (bitwise-xor (shift-right n start) field) width)))
        (bitwise-xor n (arithmetic-shift change start))))

    (define (bit-field-replace-same n source start end)
      (bit-field-replace n (shift-right source (check-position start)) start end))

    ;; Moves the bits of a field with (PERMUTE field width).  The field of a negative number may
    ;; have endless ones, so its zeros are moved instead.
    (define (permute-field permute n start end)
      (let* ((sign (if (negative? (check-exact-integer n)) -1 0))
             (n (bitwise-xor n sign))
             (field (bit-field n start end))
             (moved (if (eq? field 0) 0 (permute field (- end start)))))
        (bitwise-xor (bit-field-replace n moved start end) sign)))

    (define (bit-field-rotate n count start end)
      (define (rotate field width)
        (let* ((count (modulo count width)) (staying (- width count)))
          (bitwise-ior (arithmetic-shift (low-bits field staying) count)
                       (shift-right field staying))))
      (check-exact-integer count)
      (permute-field rotate n start end))

    (define (bit-field-reverse n start end)
      (define (mirror field width)
        (let ((used (integer-length field)))
          (arithmetic-shift (reverse-bits field used) (- width used))))
      (permute-field mirror n start end))

    (define (reverse-bits n width)
      (if (or (<= width 1) (eq? n 0))
          n
          (let* ((low (quotient width 2)) (high (- width low)))
            (bitwise-ior (arithmetic-shift (reverse-bits (low-bits n low) low) high)
                         (reverse-bits (shift-right n low) high)))))

    ;;; Lists of booleans, the least significant first

    (define bits->list
      (case-lambda
        ((n) (bits->list n (integer-length n)))
        ((n count)
         (let prepend ((n (check-exact-integer n)) (count (check-count count)) (tail '()))
           (cond ((eq? count 0) tail)
                 ((eq? count 1) (cons (odd? n) tail))
                 (else
                  (let ((half (quotient count 2)))
                    (prepend (low-bits n half)
                             half
                             (prepend (shift-right n half) (- count half) tail)))))))))

    (define (list->bits booleans)
      (let join ((booleans booleans) (count (length booleans)))
        (cond ((eq? count 0) 0)
              ((eq? count 1)
               (%check (car booleans) true false)
               (if (car booleans) 1 0))
              (else
               (let ((half (quotient count 2)))
                 (bitwise-ior (join booleans half)
                              (arithmetic-shift (join (list-tail booleans half) (- count half))
                                                half)))))))))
