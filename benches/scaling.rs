//! Shows how the cost of a build grows with the program.
//!
//! `cargo bench --bench scaling -- [SHAPE...]`. It needs Debian's `time`.

mod support;

use std::fs;
use std::num::NonZeroUsize;
use std::path::PathBuf;
use std::process::{Command, Stdio};

use anyhow::Result;
use clap::{Parser, ValueEnum};
use tempfile::TempDir;

use support::HRAC;
use support::meter::{Meter, Usage};
use support::table::Table;
use support::turns::take_turns;
use support::units::{Unit, ratio, show_ratio};

/// Each large program has this many times the parts of the small one.
const SCALE_FACTOR: usize = 10;
const TIMEOUT_SECONDS: u32 = 300;

/// Build programs of several shapes at two sizes, with and without the pass
#[derive(Parser)]
struct CommandLine {
    /// By default, all of them
    shapes: Vec<Shape>,
    /// How many parts a small program has
    #[arg(long, value_name = "N", default_value_t = 500)]
    parts: usize,
    /// How often each program is built; the fastest build counts
    #[arg(long, value_name = "N", default_value = "5")]
    runs: NonZeroUsize,
    /// Write the programs here, and keep them
    #[arg(long, value_name = "DIR")]
    keep: Option<PathBuf>,
    /// Cargo passes this to every benchmark.
    #[arg(long, hide = true)]
    bench: bool,
}

#[derive(Clone, Copy, ValueEnum)]
enum Shape {
    /// Recursive functions, each of which calls the one before
    Chain,
    /// The same, and the first calls the last
    Cycle,
    /// Recursive functions that append to the result of the one before
    Appends,
    /// One function with a binding for each part
    Bindings,
    /// The same, and all of them are live to the end
    Live,
    /// One function with a clause for each part
    Clauses,
    /// One function with a local procedure for each part
    Locals,
    /// Top-level values and commands
    Script,
    /// Record types, and closures passed to `map`
    Records,
    /// One function that reads each slot of a vector
    Slots,
    /// Top-level values, each of which is used again much later
    TopLevel,
    /// One quasiquoted list, with an entry for each part
    Template,
    /// A macro that recurses on the rest of its operands
    Macro,
    /// A macro that moves its operands to the end of an accumulator
    Accumulator,
}

fn main() -> Result<()> {
    let settings = CommandLine::parse();
    let scratch = TempDir::new()?;
    let meter = Meter {
        directory: settings.keep.unwrap_or_else(|| scratch.path().to_owned()),
        timeout: TIMEOUT_SECONDS,
    };
    let shapes = match &settings.shapes[..] {
        [] => Shape::value_variants(),
        shapes => shapes,
    };
    let mut table = Table::default();
    let headings = ["time", "÷ small", "÷ off", "RSS", "÷ small"];
    table.push("", headings.map(String::from));
    for shape in shapes {
        let value = shape.to_possible_value().expect("no shape is hidden");
        let name = value.get_name();
        eprintln!("measuring {name}");
        let build = |parts, mode| -> Result<Command> {
            let source = format!("{name}-{parts}.scm");
            fs::write(meter.directory.join(&source), shape.program(parts))?;
            let mut command = Command::new(HRAC);
            command.args(["build", "--hra", mode, &source]);
            Ok(command)
        };
        let builds = [
            build(settings.parts, "guided")?,
            build(settings.parts * SCALE_FACTOR, "guided")?,
            build(settings.parts * SCALE_FACTOR, "off")?,
        ];
        let [small, large, off] = fastest(&meter, builds, settings.runs)?;
        let cells = [
            Unit::Nanoseconds.show(large.nanoseconds),
            show_ratio(ratio(large.nanoseconds, small.nanoseconds)),
            show_ratio(ratio(large.nanoseconds, off.nanoseconds)),
            Unit::Bytes.show(large.peak_rss_bytes),
            show_ratio(ratio(large.peak_rss_bytes, small.peak_rss_bytes)),
        ];
        table.push(name, cells);
    }
    let (small, large) = (settings.parts, settings.parts * SCALE_FACTOR);
    println!("{table}\nThe builds have {large} parts, and the small ones {small}.");
    Ok(())
}

/// The best run of each command.
fn fastest(meter: &Meter, mut commands: [Command; 3], runs: NonZeroUsize) -> Result<[Usage; 3]> {
    let measure = |command: &mut Command| Ok(meter.run(command, Stdio::null())?.0);
    let usages = take_turns(&mut commands, runs.get(), measure)?;
    let best = |usages: Vec<Usage>| usages.into_iter().min_by_key(|usage| usage.nanoseconds);
    Ok(usages.map(|usages| best(usages).expect("there is at least one run")))
}

impl Shape {
    /// The programs read their data, so that the optimiser cannot fold them away.
    fn program(self, parts: usize) -> String {
        let [start, part, end] = self.template();
        let number = |text: &str, this: usize| {
            let text = text.replace("{this}", &this.to_string());
            let text = text.replace("{last}", &parts.to_string());
            let text = text.replace("{earlier}", &(this * 7 / 11).to_string());
            text.replace("{before}", &this.saturating_sub(1).to_string()) + "\n"
        };
        let middle: String = (1..=parts).map(|this| number(part, this)).collect();
        let every: String = (1..=parts).map(|this| format!(" (car x{this})")).collect();
        number(start, 0) + &middle + &number(end, 0).replace("{every}", &every)
    }

    /// The start, the part that is repeated, and the end.
    fn template(self) -> [&'static str; 3] {
        const LINK: &str = "(define (f{this} xs ys)
              (if (pair? xs)
                  (cons (cons (car xs) {this}) (f{this} (cdr xs) ys))
                  (f{before} (cdr ys) (cons xs (car ys)))))";
        const CALL: &str = "(write (car (f{last} (read) (read))))";
        match self {
            Shape::Chain => ["(define (f0 xs ys) xs)", LINK, CALL],
            Shape::Cycle => [
                "(define (f0 xs ys) (if (null? xs) ys (f{last} ys xs)))",
                LINK,
                CALL,
            ],
            Shape::Appends => [
                "(define (f0 xs) xs)",
                "(define (f{this} xs)
                   (if (null? xs) '() (append (f{before} (car xs)) (f{this} (cdr xs)))))",
                "(write (f{last} (read)))",
            ],
            Shape::Bindings => [
                "(define (f x0 ys) (let* (",
                "(x{this} (if (pair? (car x{before}))
                              (cons (cdr x{before}) (append ys x{before}))
                              (cons (+ (car x{before}) {this}) x{before})))",
                ") (cadr x{last})))
                 (write (f (read) (read)))",
            ],
            Shape::Live => [
                "(define (f ys) (let* (",
                "(x{this} (if (car ys) (list {this} ys) (cdr ys)))",
                ") (list {every})))
                 (write (f (read)))",
            ],
            Shape::Clauses => [
                "(define (f key xs) (cond",
                "((eq? key 'key{this}) (cons (+ (car xs) {this}) (f (cadr xs) (cddr xs))))",
                "(else xs)))
                 (write (f (read) (read)))",
            ],
            Shape::Locals => [
                "(define (f data) (define (g0 xs) (cons xs data))",
                "(define (g{this} xs)
                   (if (pair? xs)
                       (cons (g{this} (car xs)) (g{before} (cdr xs)))
                       (cons {this} data)))",
                "(g{last} (car data)))
                 (write (f (read)))",
            ],
            Shape::Script => [
                "(define x0 (read))",
                "(define x{this} (cons (reverse (car x{before})) (list {this} (read))))
                 (display (cadr x{this}))",
                "(write x{last})",
            ],
            Shape::Records => [
                "(define (f0 xs) xs)",
                "(define-record-type r{this} (make{this} a b) r{this}? (a a{this}) (b b{this}))
                 (define (f{this} xs)
                   (let ((rs (map (lambda (x) (make{this} x (list x xs))) xs)))
                     (f{before} (map a{this} rs))))",
                "(write (f{last} (read)))",
            ],
            Shape::Slots => [
                "(define (total slots) (+",
                "(length (vector-ref slots {before}))",
                "))
                 (write (total (vector-map iota (make-vector {last} (read)))))",
            ],
            Shape::TopLevel => [
                "(define total 0) (define x0 (read))",
                "(define x{this} (map (lambda (y) (* y {this})) (list 1 2 {this})))
                 (set! total (+ total (car x{this}) (length x{earlier})))",
                "(write total)",
            ],
            Shape::Template => [
                "(define (row x) `(",
                "(key{this} ,(+ x {this}))",
                "))
                 (write (apply + (map cadr (row (read)))))",
            ],
            Shape::Macro => [
                "(define-syntax all
                   (syntax-rules ()
                     ((_) #t)
                     ((_ test more ...) (if test (all more ...) #f))))
                 (define (f x) (all",
                "(> x -{this})",
                "))
                 (write (f (read)))",
            ],
            Shape::Accumulator => [
                "(define-syntax gather
                   (syntax-rules ()
                     ((_ (done ...)) (list done ...))
                     ((_ (done ...) next more ...) (gather (done ... next) more ...))))
                 (define (f x) (gather ()",
                "(+ x {this})",
                "))
                 (write (f (read)))",
            ],
        }
    }
}
