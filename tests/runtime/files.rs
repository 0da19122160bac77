//! Ports that are dropped, and files that have several ports.

use crate::{MIB, MODES, Program, assert_fails, checked, in_mode};

#[test]
fn dropped_ports_are_flushed_and_closed() {
    for mode in MODES {
        let program = Program::build("dropped-ports.scm", in_mode(mode));
        // With few descriptors the system refuses first, and with many the runtime's budget ends.
        for limit in ["ulimit -n 20;", "ulimit -n hard;"] {
            assert_eq!(program.run(limit, "3000").success(), "4498500\n");
            assert!(program.figure("peak_rss_bytes") < 24 * MIB);
        }
    }
    let program = Program::build("dropped-ports.scm", checked());
    assert_eq!(program.run("HRAC_GC_EVERY=16", "100").success(), "4950\n");
}

#[test]
fn buffers_of_dropped_output_ports_do_not_pile_up() {
    let program = Program::of(
        r#"(define text (make-string 30000 #\a))
           (do ((n 0 (+ n 1))) ((= n 3000))
             (write-string text (open-output-file (number->string (remainder n 1000)))))"#,
    );
    program.run("ulimit -n hard;", "").success();
    assert!(program.figure("peak_rss_bytes") < 16 * MIB);
    assert_eq!(program.file("999").len(), 30000);
}

#[test]
fn opening_a_file_for_output_empties_it_and_renews_its_time() {
    let program = Program::of(r#"(for-each open-output-file '("full" "empty"))"#);
    let before = "echo text > full; touch -d 2001-01-01 full empty;";
    program.run(before, "").success();
    let renewed = program
        .scratch
        .shell("find full empty -empty -newermt 2002-01-01");
    assert_eq!(renewed.success(), "full\nempty\n");
}

#[test]
fn ports_that_are_in_use_still_run_out() {
    let program =
        Program::of(r#"(for-each read-u8 (map open-binary-input-file (make-list 100 "program")))"#);
    assert_fails(&program.run("ulimit -n 30;", ""), &["too many open files"]);
}

#[test]
fn what_reaches_a_file_does_not_depend_on_when_a_port_is_collected() {
    for mode in MODES {
        let program = Program::build("one-file.scm", in_mode(mode));
        for setting in ["", "HRAC_GC_EVERY=16"] {
            assert_eq!(program.run(setting, "9 9").success(), "\"2nd!t port\"2");
            assert_eq!(program.file("shared"), "2nd!t port");
            assert_eq!(program.file("replaced"), "short");
        }
    }
}

#[test]
fn a_dropped_port_that_cannot_be_flushed_fails_the_program_at_its_end() {
    let program = Program::of(
        r#"(write 1 (open-output-file "/dev/full")) (display (length (make-list (read) 0)))"#,
    );
    for setting in ["", "HRAC_GC_EVERY=16"] {
        let outcome = program.run(setting, "5");
        assert_fails(&outcome, &["cannot write output: no space left"]);
        assert_eq!(outcome.output, "5");
    }
}
