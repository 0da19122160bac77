//! Survivors must not hold on to the memory between them.

use hrac::Options;

use crate::{MIB, MODES, Program, assert_fails, checked, in_mode};

#[test]
fn survivors_do_not_lie_among_larger_garbage() {
    let program = Program::build("scratch.scm", Options::default());
    for (count, scratch, kept) in [
        (4000, 10_000, 1),
        (4000, 4097, 1),
        (10_000, 1200, 1),
        (40_000, 100, 1),
        (3000, 3000, 40),
    ] {
        let input = format!("({count} {scratch} {kept})");
        let outcome = program.run("HRAC_MAX_HEAP=16M", &input);
        assert_eq!(outcome.success(), format!("{}\n", count * (count - 1) / 2));
        assert!(program.figure("peak_heap_bytes") < 5 * MIB, "{input}");
        assert!(program.figure("full_collections") < 10, "{input}");
    }
}

#[test]
fn a_growing_string_and_integer_leave_no_trail() {
    for mode in MODES {
        let program = Program::build("growing.scm", in_mode(mode));
        assert_eq!(program.run("", "").success(), "(143988000 11998)\n");
        assert!(program.figure("peak_heap_bytes") < 4 * MIB);
    }
}

#[test]
fn the_pages_between_survivors_go_back_and_do_not_count() {
    let program = Program::build("thinned.scm", Options::default());
    for setting in ["", "HRAC_MAX_PAUSE=1ms"] {
        for size in ["30000", "40000", "1000000"] {
            let outcome = program.run(&format!("HRAC_MAX_HEAP=52M {setting}"), size);
            assert_eq!(outcome.success(), "(36000000 1000498000)\n");
            assert!(program.figure("peak_heap_bytes") <= 52 * MIB);
            assert!(program.figure("peak_rss_bytes") < 72 * MIB, "{size}");
        }
    }
    let outcome = program.run("HRAC_MAX_HEAP=40M", "40000");
    assert_fails(&outcome, &["heap exhausted"]);
}

#[test]
fn a_vector_that_is_old_from_the_start_keeps_what_it_holds() {
    let program = Program::build("huge-vectors.scm", checked());
    for (setting, length) in [
        ("", "4500000"),
        ("HRAC_MAX_PAUSE=100us", "50000"),
        ("HRAC_MAX_PAUSE=1us HRAC_YOUNG_GC_EVERY=64K", "20000"),
    ] {
        assert_eq!(program.run(setting, length).success(), "(1 1 1)\n");
    }
}

#[test]
fn copying_old_links_does_not_fill_the_remembered_set() {
    let program = Program::of(
        "(define first (make-vector 4000000 (list 1)))
         (length (iota 100000))
         (define second (vector-copy first))
         (eq? (vector-ref first (read)) (vector-ref second 0))",
    );
    assert_eq!(program.run("HRAC_MAX_PAUSE=1ms", "5").success(), "#t\n");
    // The vectors and their marks take 69 MiB. A granule in the set would add half its size.
    assert!(program.figure("peak_rss_bytes") < 80 * MIB);
}
