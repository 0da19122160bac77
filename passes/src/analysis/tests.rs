//! The values that the paper works out, and the repairs to its equations, on real programs.

use hrac_ir::{Block, Func, Label, Module, Op, Point, Value};

use crate::analysis::{
    Availability, DefUse, Definition, LinkAliases, Liveness, Location, PointsTo, Retainer, Roots,
};
use crate::automata::{Form, Paths};
use crate::manager::Context;
use crate::transform::INSERT_NULLS;

const CAR: Label = Label::CAR;
const CDR: Label = Label::CDR;

const FIGURE_1: &str = "
    (define (append lst1 lst2)
      (if (null? lst1) lst2 (cons (car lst1) (append (cdr lst1) lst2))))
    (let z <- (cons (cons 4 (cons 5 nil)) (cons 6 nil)) in
      (let y <- (cons 3 nil) in
        (let w <- (append y z) in
          (car (car (cdr w))))))";

/// The paper's notation: `0` is car, `1` is cdr, `~` goes back, `*` repeats one step, and `N` is
/// any path through pairs.
fn paths(words: &[&str]) -> Paths {
    let factor = |text: &str| {
        let label = if text.contains('0') { CAR } else { CDR };
        let step = if text.starts_with('~') {
            Paths::backward(label)
        } else {
            Paths::forward(label)
        };
        match text {
            "N" => Paths::forward(CAR).or(&Paths::forward(CDR)).repeated(),
            _ if text.ends_with('*') => step.repeated(),
            _ => step,
        }
    };
    let word = |word: &&str| {
        word.split_whitespace()
            .fold(Paths::here(), |paths, text| paths.then(&factor(text)))
    };
    words
        .iter()
        .map(word)
        .fold(Paths::none(), |all, word| all.or(&word))
}

struct Program {
    module: Module,
    context: Context,
}

impl Program {
    fn new(source: &str) -> Program {
        let mut module = hrac_frontend::compile_source("test.scm", source).unwrap();
        let mut context = Context::default();
        (crate::transform::LOWER_TO_HEAP.run)(&mut module, &mut context);
        Program { module, context }
    }

    /// The program's one variable with this name.
    fn variable(&self, name: &str) -> (Func, Value) {
        let own = self
            .module
            .functions
            .iter()
            .filter(|(_, function)| !function.library);
        let values =
            own.flat_map(|(func, function)| function.values.iter().map(move |value| (func, value)));
        let mut named = values.filter(|(_, (_, data))| data.name.as_deref() == Some(name));
        let (func, (value, _)) = named.next().expect(name);
        (func, value)
    }

    /// The point at which `name` has just been bound.
    fn after(&mut self, name: &str) -> Point {
        let (func, value) = self.variable(name);
        match self
            .context
            .analysis::<DefUse>(&self.module)
            .of(&self.module, func)
            .definition(value)
            .unwrap()
        {
            Definition::Param(block, _) => Point::start(block),
            Definition::Result(point) => point.next(),
        }
    }

    fn roots(&mut self, name: &str, point: Point) -> Vec<(Value, Paths)> {
        let liveness = self.context.analysis::<Liveness>(&self.module);
        liveness.at(&self.module, self.variable(name).0, point)
    }

    fn live(&mut self, name: &str, point: Point) -> Paths {
        let value = self.variable(name).1;
        let root = self
            .roots(name, point)
            .into_iter()
            .find(|&(root, _)| root == value);
        root.map_or_else(Paths::none, |(_, live)| live)
    }

    fn sharing(&mut self, from: &str, to: &str) -> Paths {
        let ((func, from), (_, to)) = (self.variable(from), self.variable(to));
        let links = self.context.analysis::<LinkAliases>(&self.module);
        links.sharing.between(&self.module, func, from, to)
    }

    /// The links at which the live paths of `name` end, each with what keeps it.
    fn links(&mut self, name: &str, point: Point) -> Vec<(Vec<Label>, Option<Retainer>)> {
        let ((func, value), roots, live) = (
            self.variable(name),
            self.roots(name, point),
            self.live(name, point),
        );
        let links = self.context.analysis::<LinkAliases>(&self.module);
        let def_use = self.context.analysis::<DefUse>(&self.module);
        let (code, roots) = (def_use.of(&self.module, func), Roots::from_iter(roots));
        let candidates = links.candidates(code, value, &live, &live).into_iter();
        let judged =
            candidates.map(|link| (link.path.to_vec(), links.retainer(code, &roots, &link)));
        let mut judged: Vec<_> = judged.collect();
        judged.sort_by_key(|(path, _)| path.clone());
        judged
    }

    fn available(&mut self, name: &str, point: Point) -> Paths {
        let (module, (func, value)) = (&self.module, self.variable(name));
        self.context
            .analysis::<Availability>(module)
            .paths(module, func, point, value)
    }
}

/// Figure 1 with a result of which every path through pairs is used, as the paper assumes. That
/// result is a number, so `walk` is also called on a pair.
fn figure_1_walked() -> Program {
    let walk = "(define (walk t) (if (pair? t) (+ (walk (car t)) (walk (cdr t))) 0))";
    Program::new(&format!(
        "{walk} (walk (cons 1 2)) {}",
        FIGURE_1.replace("(car (car (cdr w)))", "(walk (car (car (cdr w))))")
    ))
}

#[test]
fn the_summary_of_append() {
    let mut program = Program::new(FIGURE_1);
    let liveness = program.context.analysis::<Liveness>(&program.module);
    let summary = |name| {
        let (func, param) = program.variable(name);
        liveness.summary(&program.module, func, param)
    };
    assert_eq!(summary("lst1"), (paths(&["1*"]), paths(&["1* 0 ~0 ~1*"])));
    assert_eq!(summary("lst2"), (Paths::none(), paths(&["~1*"])));
}

#[test]
fn liveness_in_figure_1() {
    let mut program = figure_1_walked();
    let (a, b) = (program.after("y"), program.after("w"));
    assert_eq!(program.live("w", b), paths(&["", "1", "1 0", "1 0 0 N"]));
    assert_eq!(
        program.live("z", a),
        paths(&["", "0", "1", "1 0", "0 0 N", "1 0 0 N"])
    );
    assert_eq!(program.live("y", a), paths(&["1*", "1* 0", "1* 0 0 N"]));
}

#[test]
fn the_five_dead_links_of_figure_1() {
    let mut program = Program::new(FIGURE_1);
    let b = program.after("w");
    assert!(program.live("y", b).is_empty() && program.live("z", b).is_empty());
    let links = program.links("w", b).into_iter();
    let dead: Vec<_> = links
        .map(|(path, retainer)| (path, retainer.is_none()))
        .collect();
    assert_eq!(
        dead,
        [
            (vec![CAR], true),
            (vec![CDR, CAR, CDR], true),
            (vec![CDR, CDR], true)
        ]
    );
}

#[test]
fn the_live_links_of_figure_1() {
    let mut program = Program::new(FIGURE_1);
    let b = program.after("w");
    let live = program.live("w", b);
    assert!(live.contains(&[]) && live.contains(&[CDR]) && live.contains(&[CDR, CAR]));
    assert!(live.contains(&[CDR, CAR, CAR]));
    let through_w = program.sharing("z", "w").then(&live).in_form(Form::Forward);
    assert!(through_w.contains(&[CAR]) && through_w.contains(&[CAR, CAR]));
    assert!(!through_w.contains(&[CAR, CDR]));
}

#[test]
fn the_three_examples_of_sharing() {
    let mut program = Program::new(
        "(define (f v1 v2) (eq? v1 v2))
         (let* ((x1 (cons (cons 1 2) 3)) (y1 (car x1))
                (x2 (cons (cons 4 5) 6))
                (x3 (cons 7 8)) (y3 (cons x3 x3)))
           (f (car x2) x2))",
    );
    assert_eq!(program.sharing("x1", "y1"), paths(&["0"]));
    assert_eq!(program.sharing("v1", "v2"), paths(&["~0"]));
    assert_eq!(program.sharing("y3", "y3"), paths(&["", "0 ~1", "1 ~0"]));
    assert_eq!(program.sharing("x3", "y3"), paths(&["~0", "~1"]));
}

#[test]
fn summaries_keep_calls_apart() {
    let mut program = Program::new(
        "(define (same x) x)
         (let* ((a (cons 1 2)) (b (cons 3 4)) (c (same a)) (d (same b)))
           (+ (car c) (cdr d)))",
    );
    let start = program.after("b");
    assert_eq!(program.live("a", start), paths(&["", "0"]));
    assert_eq!(program.live("b", start), paths(&["", "1"]));
    assert!(program.sharing("a", "d").is_empty());
}

#[test]
fn a_caller_keeps_what_it_still_reads() {
    let mut program = Program::new(
        "(define (rest p) (+ (cdr p) 0)) (let x <- (cons 1 2) in (+ (rest x) (car x)))",
    );
    let links = program.links("p", Point::start(Block::ENTRY));
    assert!(matches!(&links[..], [(path, Some(Retainer::Caller(0, _)))] if path == &[CAR]));
}

#[test]
fn a_summary_has_the_sharing_that_the_callee_makes() {
    let mut program = Program::new(
        "(define (twice) (let a <- (cons 1 2) in (cons a a)))
         (let p <- (twice) in (+ (cdr (car p)) (car (cdr p))))",
    );
    assert_eq!(program.sharing("p", "p"), paths(&["", "0 ~1", "1 ~0"]));
    let point = program.after("p");
    let links = program.links("p", point);
    assert!(matches!(
        links[..],
        [
            (_, Some(Retainer::Alias(..))),
            (_, Some(Retainer::Alias(..)))
        ]
    ));
}

#[test]
fn only_allocations_and_passed_checks_are_available() {
    let mut program = Program::new(
        "(define (f p) (let* ((made (cons p (cons 1 2))) (head (car p))) (list made head p)))
         (f (cons 1 2))",
    );
    let (made, head) = (program.after("made"), program.after("head"));
    assert_eq!(program.available("p", made), Paths::none());
    assert_eq!(program.available("made", made), paths(&["", "1"]));
    assert_eq!(program.available("made", head), paths(&["", "0", "1"]));
}

#[test]
fn a_stored_value_is_as_live_as_the_loads_that_may_read_it() {
    let mut program = Program::new(
        "(let* ((box (cons 0 0)) (other (cons (cons 1 2) 0)) (stored (cons 3 4)))
           (set-car! box stored)
           (+ (cdr (car box)) (car (car other))))",
    );
    let point = program.after("stored");
    assert_eq!(program.live("stored", point), paths(&["", "1"]));
    assert!(matches!(
        program.links("stored", point)[..],
        [(_, Some(Retainer::Escapes))]
    ));
    assert!(
        program
            .links("other", point)
            .iter()
            .all(|(_, retainer)| retainer.is_none())
    );
}

#[test]
fn a_link_is_nullified_once() {
    let mut program = Program::new(
        "(define (copy xs) (if (null? xs) '() (cons (car xs) (copy (cdr xs)))))
         (define (f both) (+ (length (copy (car both))) (length (copy (copy '(1)))) (car (cdr both))))
         (f (cons (list 1 2) (list 3)))",
    );
    (INSERT_NULLS.run)(&mut program.module, &mut program.context);
    let (func, both) = program.variable("both");
    let nulls = program.module.functions[func]
        .insts()
        .filter_map(|(_, inst)| match &inst.op {
            Op::Nullify(link) => Some((inst.args[0], link.path.to_vec(), link.guarded)),
            _ => None,
        });
    assert_eq!(nulls.collect::<Vec<_>>(), [(both, vec![CAR], false)]);
}

#[test]
fn a_value_that_may_be_of_hundreds_of_record_types_has_few_locations() {
    let types = (0..400).map(|n| format!("(define-record-type t{n} (make{n} a) t{n}? (a a{n}))"));
    let call_graph = (0..400).map(|n| format!("(keep (make{n} (list {n})))"));
    let [types, calls] = [types.collect::<String>(), call_graph.collect()];
    let mut program = Program::new(&format!("{types} (define (keep any) any) {calls}"));
    let (func, any) = program.variable("any");
    let points_to = program.context.analysis::<PointsTo>(&program.module);
    let locations = points_to.of_value(func, any).locations;
    assert!(locations.len() < 200 && locations.contains(&Location::UNKNOWN_RECORD));
    let has_unknown_callers = |&location: &Location| {
        points_to
            .shape(location)
            .is_some_and(|shape| points_to.unknown_shapes().contains(shape))
    };
    let escaped: Vec<Location> = points_to.locations().filter(has_unknown_callers).collect();
    assert!(escaped.len() + locations.len() > 400);
    assert!(escaped.iter().any(|&location| points_to.escapes(location)));
}
