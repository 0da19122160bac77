//! The line tables and the frames, in `gdb`.

use std::env;

use crate::support::{Scratch, assert_has};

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

/// Its `leaf` is called through each kind of stub, and then through them all once it is resumed.
/// `deep` is too large to be unrolled, so each level has a frame.
const CONTROL: &str = "\
(import (scheme base) (scheme write))
(define (leaf n)
  (display n))
(define saved #f)
(define (capturing)
  (leaf (call/cc (lambda (k) (set! saved k) (leaf 1) 2))) 0)
(define (escaping)
  (+ 1 (call/cc (lambda (k) (k (capturing))))))
(define (guarded)
  (+ 1 (guard (e (#f 0)) (+ 1 (escaping)))))
(define (deep n)
  (cond ((= n 0) (leaf (length (make-list 9999 0))) (guarded)) ((odd? n) (- (deep (- n 1)) n)) (else (+ (deep (- n 1)) n))))
(define (other k n)
  (if (= n 0) (k 3) (- (other k (- n 1)) n)))
(deep 600)
(when saved (let ((k saved)) (set! saved #f) (other k 50)))
";

/// What gdb prints for `commands`, once `program` has reached `breakpoint`.
///
/// `.ci/aarch64` sets `HRAC_TEST_AARCH64`, to debug a program for that machine in `qemu-user`.
fn debug(program: &str, level: &str, breakpoint: &str, commands: &[&str]) -> String {
    let scratch = Scratch::new();
    scratch.write("main.scm", program);
    scratch.write("shapes.sld", LIBRARY);
    let start = if env::var_os("HRAC_TEST_AARCH64").is_some() {
        let runtime = env::var("HRAC_RUNTIME").unwrap_or_default();
        format!(
            "HRAC_RUNTIME='{runtime}' hrac build main.scm {level} --target aarch64-unknown-linux-gnu
             timeout 200 qemu-aarch64 -L /usr/aarch64-linux-gnu -g socket ./main &> /dev/null &
             until [ -S socket ]; do sleep 0.1; done
             gdb-multiarch -ex 'set sysroot /usr/aarch64-linux-gnu' -ex 'target remote socket' \
                 -ex 'break {breakpoint}' -ex continue"
        )
    } else {
        format!("hrac build main.scm {level}; gdb -ex 'break {breakpoint}' -ex run")
    };
    let commands = String::from_iter(commands.iter().map(|it| format!(" -ex '{it}'")));
    let line = format!(
        "set -e; export HRAC_YOUNG_GC_EVERY=64K; {start} {commands} -ex kill -nx -q -batch ./main"
    );
    scratch.shell(&line).success()
}

/// The frames of Scheme code in gdb's `output`, without their addresses.
fn frames(output: &str) -> Vec<String> {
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
        let found = frames(&debug(
            PROGRAM,
            level,
            "main.scm:3",
            &["bt", "continue", "bt"],
        ));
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
    let found = frames(&debug(PROGRAM, "-O2", "shapes.sld:3", &["bt"]));
    assert_eq!(found, ["perimeter shapes.sld:3", "main main.scm:8"]);
}

#[test]
fn a_backtrace_goes_through_barriers_catches_and_continuations() {
    for level in ["-O0", "-O2"] {
        let commands = ["bt", "continue", "bt", "continue", "bt", "continue", "bt"];
        let output = debug(CONTROL, level, "main.scm:3", &commands);
        let traces = Vec::from_iter(output.split("Breakpoint 1").skip(2));
        let [barred, captured, returned, resumed] = traces[..] else {
            panic!("{output}");
        };
        assert_has(barred, &["hrac_barrier"]);
        for trace in [captured, returned, resumed] {
            assert_has(
                trace,
                &["hrac_captured_frames", "hrac_catch", "main.scm:10"],
            );
        }
        for trace in traces {
            let frames = frames(trace);
            let depth = frames.iter().filter(|it| *it == "deep main.scm:12").count();
            assert!(depth == 600 || depth == 601, "{level}: {trace}");
            assert_eq!(frames.last().unwrap(), "main main.scm:15", "{level}");
        }
    }
}
