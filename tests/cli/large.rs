//! Programs that are too large for the budgets of the passes, or for one run of a stack map.

use crate::{assert_has, project};

#[test]
fn hundreds_of_values_wait_through_hundreds_of_branches() {
    let parts = 700;
    let bindings = (0..parts).map(|n| format!("(x{n} (if (car y) (list {n} y) (cdr y)))\n"));
    let uses = (0..parts).map(|n| format!("(car x{n})\n"));
    let [bindings, uses] = [bindings.collect::<String>(), uses.collect()];
    let project = project();
    let function = format!("(define (f y) (let* ({bindings}) (+ {uses})))");
    project.write("wide.scm", &format!("{function} (display (f (read)))"));

    let built = project.shell("hrac build wide.scm --checked --pass-statistics");
    assert_has(&built.errors, &["roots untracked"]);
    let ran = project.shell("echo '(#t)' | HRAC_GC_EVERY=16 ./wide");
    assert_eq!(ran.success(), (0..parts).sum::<u32>().to_string());
}

#[test]
fn hundreds_of_floats_and_lists_go_round_a_loop() {
    let parts = 300;
    let each = |text: &str| -> String {
        let number = |n: u32| text.replace('N', &n.to_string());
        (0..parts).map(number).collect()
    };
    let start = each("(xN N.) (yN (list N)) ");
    let next = each("(+ xN 1.) (cons (+ (car yN) 1) yN) ");
    let sum = each("xN (car yN) (length yN) ");
    let body = format!("(if (= n 0) (exact (+ {sum})) (loop (- n 1) {next}))");
    let project = project();
    project.write(
        "loop.scm",
        &format!("(display (let loop ((n (read)) {start}) {body}))"),
    );

    project.shell("hrac build loop.scm --checked").success();
    let ran = project.shell("echo 3 | HRAC_GC_EVERY=16 ./loop");
    let expected: u32 = (0..parts).map(|n| 2 * (n + 3) + 4).sum();
    assert_eq!(ran.success(), expected.to_string());
}

#[test]
fn thousands_of_edges_meet_at_one_join() {
    let parts = 4200;
    let clause = |n| format!("((eq? key 'k{n}) (set! sum (+ sum {n}.)) (list {n}))\n");
    let clauses: String = (0..parts).map(clause).collect();
    let body = format!("(let* ((sum 0.5) (found (cond {clauses} (else #f)))) (cons sum found))");
    let project = project();
    let program = format!("(define (f key) {body}) (write (map f (read)))");
    project.write("join.scm", &program);

    let ran = project.shell("echo '(k0 k64 k4199 other)' | hrac run join.scm -O0 --hra off");
    assert_eq!(
        ran.success(),
        "((0.5 0) (64.5 64) (4199.5 4199) (0.5 . #f))"
    );
}

#[test]
fn unrolling_stops_before_it_has_doubled_a_large_program() {
    let parts = 3000;
    let function = |n| {
        let (before, this) = (format!("f{}", n - 1), format!("f{n}"));
        format!("(define ({this} x) (if (pair? x) (+ ({this} (car x)) ({before} (cdr x))) {n}))\n")
    };
    let functions: String = (1..=parts).map(function).collect();
    let project = project();
    let program = format!("(define (f0 x) 0) {functions} (display (f{parts} (read)))");
    project.write("many.scm", &program);

    let built = project.shell("hrac build many.scm --pass-statistics");
    assert_has(
        &built.errors,
        &["bodies inlined", "functions over the budget"],
    );
    let ran = project.shell("echo '(a)' | ./many");
    assert_eq!(ran.success(), (2 * parts - 1).to_string());
}

#[test]
fn a_procedure_takes_more_arguments_than_a_return_can_pop() {
    let count = 8300;
    let each = |prefix: &str| String::from_iter((1..count).map(|n| format!("{prefix}{n} ")));
    let (names, numbers) = (each("a"), each(""));
    let body = format!("(if (= n 0) (list a0 a4095 a8299) (cons n (f (- n 1) {names} a0)))");
    let project = project();
    let program = format!("(define (f n a0 {names}) {body}) (display (f 2 0 {numbers}))");
    project.write("many.scm", &program);

    let ran = project.shell("hrac run many.scm -O0 --hra off");
    assert_eq!(ran.success(), "(2 1 2 4097 1)");
}

#[test]
fn literals_may_reach_far_beyond_their_own_marks() {
    let text = "a".repeat(17_000_000);
    let store = "(do ((n 0 (+ n 1))) ((> n 99999)) (set-car! cell (make-list 3 n)))";
    let show = "(write (list cell (string-ref text (read))))";
    let project = project();
    let program = format!("(define text \"{text}z\") (define cell '(0)) {store} {show}");
    project.write("long.scm", &program);

    let ran = project.shell("echo 17000000 | hrac run long.scm");
    assert_eq!(ran.success(), "(((99999 99999 99999)) #\\z)");
}
