; Procedures as values, and control that leaves a call early. grammar.rs explains the notation.

(feature closures 45
  (rule 20 type (-> (? type) (? type)))
  (rule 10 type (thunk (? type)))
  (leaf 40 (-> A B) (lambda (_x) (?? B (_x A))))
  (rule 30 (-> A B) (let ((_y (? C))) (lambda (_x) (show (? (digest _y C))) (?? B (_y C) (_x A)))))
  (rule 15 (-> A B) _$f (define (_$f _x) (?? B (_x A))))
  (rule 10 (-> A B) (_$compose (? (-> C B)) (? (-> A C)))
    (define (_$compose _f _g) (lambda (_x) (_f (_g _x)))))
  (leaf 20 (-> (pair A B) A) car)
  (leaf 20 (-> (pair A B) B) cdr)
  (leaf 40 (thunk A) (lambda () (? A)))
  (leaf 20 (thunk A) (let ((_x (? A))) (lambda () _x)))

  (rule 12 A ((?? (-> B A)) (? B)))
  (rule 6 A ((? (thunk A))))
  (rule 6 A (_$call (? (-> B A)) (? B))
    (define (_$call _f _x) (_f _x)))
  (rule 4 A (let ((_f (?? (-> A A)))) (_f (_f (? A)))))
  (rule 4 A (_$fold (lambda (_x _y) (?? A (_x B) (_y A))) (? A) (? (list B)))
    (define (_$fold _f _result _xs)
      (if (null? _xs) _result (_$fold _f (_f (car _xs) _result) (cdr _xs)))))
  (rule 3 A
    (let _loop ((_n 2) (_k (? (-> A A))))
      (if (= _n 0)
          (_k (? A))
          (_loop (- _n 1) (lambda (_x) (_k (? A (_n int) (_x A))))))))
  (rule 2 A
    (letrec ((_ping (lambda (_n) (if (= _n 0) (lambda () (? A)) (_pong (- _n 1)))))
             (_pong (lambda (_n) (? effect (_n int)) (_ping _n))))
      (((if (? bool) _ping _pong) 2))))

  (leaf 10 (digest X (-> A B)) (let ((_r (X (? A)))) (? (digest _r B))))
  (leaf 10 (digest X (thunk A)) (let ((_r (X))) (? (digest _r A)))))

(feature arguments 25
  (rule 8 A (_$rest (? B) (? C) (? C))
    (define (_$rest _x . _ys) (?? A (_x B) (_ys (list C)))))
  (rule 6 A (apply _$rest (? B) (? (list C)))
    (define (_$rest _x . _ys) (?? A (_x B) (_ys (list C)))))
  (rule 6 A (apply (lambda (_x _y) (?? A (_x B) (_y C))) (list (? B) (? C))))
  (rule 10 (pair A B) (apply cons (? A) (list (? B))))
  (rule 10 (list A) (apply list (? A) (? (list A))))
  (rule 10 (list A) ((lambda _xs _xs) (? A) (? A)))
  (rule 4 A (if (? bool) (_$cases (? B)) (_$cases (? B) (? C)))
    (define _$cases
      (case-lambda ((_x) (_$cases _x (? C (_x B)))) ((_x _y) (?? A (_x B) (_y C))))))
  (rule 1 A ((if (? bool) (lambda (_x) (? A (_x B))) cons) (? B))))

(feature values 25
  (rule 10 A (let-values (((_x _y) (_$two (? D)))) (?? A (_x B) (_y C)))
    (define (_$two _z) (values (? B (_z D)) (? C (_z D)))))
  (rule 5 A
    (call-with-values (lambda () (let ((_z (? B))) (values _z (? C (_z B)) _z)))
      (lambda (_x _y _z) (?? A (_x B) (_y C) (_z B)))))
  (rule 10 (pair A B)
    (call-with-values (lambda () (if (? bool) (values (? A) (? B)) (values (? A) (? B)))) cons))
  (rule 15 (pair (list A) (list A)) (let-values (((_xs _ys) (_$split (? (list A))))) (cons _xs _ys))
    (define (_$split _xs)
      (if (null? _xs)
          (values '() '())
          (let-values (((_odd _even) (_$split (cdr _xs))))
            (values (cons (car _xs) _even) _odd))))))

(feature exceptions 30
  (rule 12 A
    (guard (_e ((error-object? _e) (? A)) (else (? A (_e E))))
      (let ((_x (?? A))) (if (? bool) (raise (? E (_x A))) _x))))
  (rule 8 A
    (guard (_e ((and (error-object? _e) (equal? (error-object-message _e) "stopped"))
                (? A ((car (error-object-irritants _e)) E)))
               (else (? A)))
      (when (? bool) (error "stopped" (? E)))
      (?? A)))
  ; Only the handler reads the structure, after a primitive has failed.
  (rule 8 int
    (let ((_x (? (pair A B))))
      (guard (_e (else (? (digest _x (pair A B)))))
        (? effect (_x (pair A B)))
        (+ (? int) (car (? C))))))
  (rule 6 A
    (with-exception-handler
     (lambda (_e) (? B (_e E)))
     (lambda () (let ((_x (raise-continuable (? E)))) (?? A (_x B))))))
  (rule 4 A (guard (_e ((error-object? _e) (? A)) (else (? A (_e E)))) (_$throw (? B)))
    (define (_$throw _x) (? effect (_x B)) (raise (? E (_x B)))))
  (rule 2 A (if (? bool) (raise (? E)) (?? A))))

(feature escapes 30
  (rule 12 A
    (call/cc (lambda (_k) (when (? bool) (_k (? A))) (?? A (_k (escape A))))))
  (rule 6 A (call/cc (lambda (_k) (_$leave _k (? B)) (? A)))
    (define (_$leave _k _x) (? effect (_x B)) (when (? bool (_x B)) (_k (? A (_x B))))))
  (rule 4 A
    (call/cc
     (lambda (_k)
       (dynamic-wind (lambda () (? effect)) (lambda () (_k (?? A))) (lambda () (? effect))))))
  (rule 4 A
    (call/cc
     (lambda (_k)
       (with-exception-handler
        (lambda (_e) (_k (? A)))
        (lambda () (car (? B)) (?? A (_k (escape A))))))))
  (rule 10 A (if (? bool) ((? (escape B)) (? B)) (? A)))
  (rule 6 A (dynamic-wind (lambda () (? effect)) (lambda () (?? A)) (lambda () (? effect))))
  (leaf 1 (digest X (escape A)) 0))

(feature promises 12
  (rule 25 type (promise (? type)))
  (leaf 40 (promise A) (delay (? A)))
  (rule 6 A (force (? (promise A))))
  (leaf 10 (digest X (promise A)) (let ((_r (force X))) (? (digest _r A)))))

(feature parameters 10
  (rule 15 A
    (let ((_p (make-parameter (? B))))
      (let ((_x (parameterize ((_p (? B ((_p) B)))) (?? A ((_p) B)))))
        (show (? (digest (_p) B)))
        _x))))
