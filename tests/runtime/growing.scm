; A string and an integer grow step by step, so neither fits where it lay before.
(let loop ((n 1) (text "") (factorial 1) (notes '()))
  (if (> n 12000)
      (list (apply + (map car notes)) (apply + (map cdr notes)))
      (loop (+ n 1)
            (string-append text "ab")
            (* factorial n)
            (cons (cons (string-length text) (if (even? factorial) 1 0)) notes))))
