//! A program's names and text may hold any character, and must not steer the terminal.

use crate::{Scratch, assert_has};

/// Each name has an escape, a control character beyond ASCII and a line end. So has the file's.
const PROGRAM: &str = "\
(define-record-type |t@| (make a b) thing? (a |a@|) (b |b@|))
(define (|p@| |v@|)
  (+ (length (|a@| |v@|)) 1)) ; \u{1b}[2J\u{9b}
(define |g@| (make (iota 9) (map (lambda (n) (make-list 99 n)) (iota 2000))))
(display (|p@| |g@|)) (display (length (iota 99999)))
(case (length (command-line)) ; \u{1b}[2J\u{9b}
  ((2) (display (|p@| |p@|)))
  ((3) (guard (e ((string? e) e)) (|p@| 5)))
  ((4) (error \"wrong\" |p@| (|b@| |g@|) |g@|))
  ((5) (|p@|)))
";

#[test]
fn no_report_has_a_control_character() {
    let scratch = Scratch::new();
    let program = PROGRAM.replace('@', r"\x1b;[2J\x9b;\xa;!");
    scratch.write("f\u{1b}[2J\u{9b}\n!.scm", &program);
    let faulty = program + "(|p\\x1b;[2J\\x9b;\\xa;?|) ; \u{1b}[2J\u{9b}";
    scratch.write("e\u{1b}[2J\u{9b}\n!.scm", &faulty);
    for command in [
        "run f* -- 1",
        "run f* -- 1 2",
        "run f* -- 1 2 3",
        "run f* -- 1 2 3 4",
        "explain f* --at 3:3 -O0",
        "explain f* --at 3:3 -O0 --dot",
        "explain f* --at absent:3:3",
        "compare f* f* --runs 1 --samples 23",
        "compare f* --runs 1 --samples 23 -- 1",
        "profile f*",
        "check e*",
    ] {
        // Without colours, some escapes would be stripped on the way.
        let outcome = scratch.shell(&format!("CLICOLOR_FORCE=1 hrac {command} 2>&1"));
        let text = outcome.output;
        assert_has(&text, &["\u{fffd}[2J\u{fffd}"]);
        assert!(
            !text.contains("\u{1b}[2J") && !text.contains('\u{9b}'),
            "{command}: {text:?}"
        );
    }
}
