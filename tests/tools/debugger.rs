//! The line tables, in `gdb`.

use crate::support::Scratch;

const PROGRAM: &str = "\
(import (scheme base) (scheme write) (scheme process-context) (shapes))
(define (square n)
  (* n n))
(define (hypotenuse a b)
  (+ (square a)
     (square b)))
(define size (string->number (or (get-environment-variable \"SIZE\") \"3\")))
(display (hypotenuse size (perimeter size)))
";

const LIBRARY: &str = "\
(define-library (shapes) (export perimeter) (import (scheme base))
  (begin (define (perimeter side)
           (* 4 side))))
";

/// The frames of Scheme code that the commands print, without their addresses.
fn frames(level: &str, commands: &[&str]) -> Vec<String> {
    let scratch = Scratch::new();
    scratch.write("main.scm", PROGRAM);
    scratch.write("shapes.sld", LIBRARY);
    let commands = String::from_iter(commands.iter().map(|it| format!(" -ex '{it}'")));
    let line = format!("hrac build main.scm {level} && gdb -nx -q -batch {commands} ./main");
    let output = scratch.shell(&line).output;
    let frames = output.lines().filter(|line| line.starts_with('#'));
    let frames = frames.filter_map(|line| {
        let (before, place) = line.split_once(" () at ")?;
        Some(format!(
            "{} {}",
            before.rsplit(' ').next()?,
            place.trim_start_matches("./")
        ))
    });
    frames.collect()
}

#[test]
fn a_breakpoint_stops_in_each_call_and_shows_the_callers() {
    for level in ["-O0", "-O2"] {
        let found = frames(level, &["break main.scm:3", "run", "bt", "continue", "bt"]);
        let stack = |line| {
            [
                "square main.scm:3".into(),
                format!("hypotenuse main.scm:{line}"),
                "main main.scm:8".into(),
            ]
        };
        assert_eq!(found, [stack(5), stack(6)].concat(), "{level}");
    }
}

#[test]
fn a_breakpoint_can_be_in_a_library() {
    let found = frames("-O2", &["break shapes.sld:3", "run", "bt"]);
    assert_eq!(found, ["perimeter shapes.sld:3", "main main.scm:8"]);
}
