//! The shape of the code that the front end makes, on which speed and the analyses depend.

mod support;

use std::fmt::Write;

use hrac_ir::{Function, Module, Op, Site};

fn lower(text: &str) -> Module {
    support::compile(&format!("(import (scheme base)) {text}")).unwrap()
}

fn function<'a>(module: &'a Module, name: &str) -> &'a Function {
    let mut functions = module.functions.values();
    functions
        .find(|function| &*function.name == name)
        .expect(name)
}

fn count(function: &Function, wanted: fn(&Op) -> bool) -> usize {
    function
        .insts()
        .filter(|(_, inst)| wanted(&inst.op))
        .count()
}

fn allocations(function: &Function) -> usize {
    count(function, |op| matches!(op, Op::Make(_)))
}

#[test]
fn primitives_and_accessors_are_expanded_in_place() {
    let module = lower(
        "(define-record-type box (box value) box? (value unbox))
         (define (f x) (list (cadr x) (vector (+ x x x x x) (< 1 x 3)) (unbox (box x)) (not x)))
         (f 1)",
    );
    assert_eq!(count(function(&module, "f"), Op::is_call), 0);
    assert_eq!(module.functions.len(), 2);
}

#[test]
fn loops_and_their_variables_are_blocks_and_values() {
    let module = lower(
        "(define (f n)
           (define total 0)
           (define (even n) (if (= n 0) total (odd (- n 1))))
           (define (odd n) (set! total (+ total n)) (even (- n 1)))
           (+ 1 (even n)))
         (f 2)",
    );
    let f = function(&module, "f");
    assert_eq!((count(f, Op::is_call), allocations(f)), (0, 0));
}

#[test]
fn calls_in_tail_position_return_at_once() {
    let module = lower("(define (f g) (cond ((g) (and (g) (g 1))) (else (or (g) (g 2))))) (f car)");
    let blocks = function(&module, "f").blocks.values();
    assert_eq!(blocks.filter(|block| block.ends_in_tail_call()).count(), 2);
}

#[test]
fn only_procedures_that_escape_with_captures_are_allocated() {
    let module = lower(
        "(define (lifted k) (define (sum n) (if (= n 0) k (+ n (sum (- n 1))))) (sum 3))
         (define (constant) (lambda (x) x))
         (define (captures k) (lambda () k))
         (list (lifted 1) (constant) (captures 2))",
    );
    let made = ["lifted", "constant", "captures"].map(|name| allocations(function(&module, name)));
    assert_eq!(made, [0, 0, 1]);
    assert_eq!(function(&module, "sum").params().len(), 2);
}

#[test]
fn only_variables_that_functions_read_are_globals() {
    let module = lower(
        "(define (f) (cons size shared))
         (define size 3) (define shared (list 1)) (define own (list 2))
         (cons own (f))",
    );
    let globals: Vec<_> = module
        .globals
        .values()
        .map(|global| &*global.name)
        .collect();
    assert_eq!(globals, ["shared"]);
    assert_eq!(
        count(function(&module, "f"), |op| matches!(
            op,
            Op::GlobalGetChecked(_)
        )),
        0
    );
}

#[test]
fn no_closure_enters_code_that_blames_its_caller() {
    let module = lower("(list car length map call/cc dynamic-wind make-parameter)");
    let clauses: Vec<_> = module
        .shapes
        .values()
        .flat_map(|shape| shape.clauses())
        .collect();
    assert!(clauses.len() >= 6);
    for clause in clauses {
        let mut insts = module.functions[clause.function].insts();
        assert!(insts.all(|(_, inst)| inst.site != Site::CALLER));
    }
}

#[test]
fn large_programs_and_deep_literals_compile() {
    const SIZE: usize = 20_000;
    let mut text = String::from("(define (f0 x) x)");
    for index in 1..SIZE {
        write!(text, "(define (f{index} x) (+ 1 (f{} x)))", index - 1).unwrap();
    }
    let steps = "(if (f0 x) (set! x (+ x 1)))".repeat(SIZE);
    write!(text, "(let ((x 0)) {steps} (f{} x))", SIZE - 1).unwrap();
    for index in 0..SIZE / 4 {
        text.insert_str(0, &format!("(define v{index} 0)"));
        write!(text, "(if (f0 1) (set! v{index} (+ v{index} 1)))").unwrap();
    }
    write!(text, "'{}{}", "(".repeat(90_000), ")".repeat(90_000)).unwrap();
    write!(
        text,
        "{}'(){}",
        "(let ((x ".repeat(30_000),
        ")) (list x))".repeat(30_000)
    )
    .unwrap();
    assert_eq!(lower(&text).functions.len(), SIZE + 1);
}
