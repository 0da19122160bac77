(DEFINE (Disc RADIUS) (* 3 radius radius))
