; The lexical syntax of R7RS.
(import (scheme base) (scheme write))
(define (show . items) (write items) (newline))
(show #t #true #f #false)
(show #x-1F #b101 #o17 #e1.5 #i1/4 6/4 .5 -0.0 1e3 +inf.0 123456789012345678901234567890)
(show 4611686018427387903 4611686018427387904 -4611686018427387904 -4611686018427387905)
(show (map char->integer
           '(#\a #\A #\( #\; #\x #\x41 #\λ #\alarm #\backspace #\delete #\escape #\newline #\null
             #\return #\space #\tab)))
(show (map char->integer (string->list "\a\b\t\n\r\"\\\|\x3bb;")))
(show "one \
       line")
(show (map symbol->string '(|two words| || |\x41;| + - ... ->x a.b +a .a)))
(show '(1 #;2 #;#;3 4 5 #| outer #| inner |# |# 6 . #;7 8))
(show '#(1 (2) "3") #(a) #u8(0 255) '(1 . (2 . (3))))
(show (car ''a) (car '`a) (car ',a) (car ',@a))
#!fold-case
(SHOW 'Folded (symbol->string '|Kept|) #\A #\SPACE)
#!no-fold-case
(show 'Kept)
