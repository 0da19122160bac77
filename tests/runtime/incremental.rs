//! Incremental marking, under `HRAC_MAX_PAUSE`. How long the pauses are is for a benchmark to say.

use hrac::Options;

use crate::{MIB, MODES, Program, assert_fails, checked, in_mode};

/// Cycles run one after another, with a slice at every allocation.
const SMALLEST_SLICES: &str = "HRAC_MAX_PAUSE=1us HRAC_YOUNG_GC_EVERY=16";
const SMALL_SLICES: &str = "HRAC_MAX_PAUSE=1us HRAC_YOUNG_GC_EVERY=1K";

#[test]
fn what_is_stored_during_a_cycle_survives_it() {
    let program = Program::build("mutation.scm", checked());
    assert_eq!(program.run(SMALLEST_SLICES, "60").success(), "intact\n");
    assert!(program.figure("full_collections") > 3);
    assert_eq!(
        program.run("HRAC_MAX_PAUSE=50us", "6000").success(),
        "intact\n"
    );
}

#[test]
fn a_deep_stack_is_scanned_in_slices_while_it_unwinds() {
    let program = Program::build("deep-recursion.scm", Options::default());
    assert_eq!(
        program.run("HRAC_MAX_PAUSE=100us", "2000000").success(),
        "2000000\n"
    );
    let escapes = Program::build("escapes.scm", checked());
    let outcome = escapes.run("HRAC_MAX_PAUSE=1us HRAC_YOUNG_GC_EVERY=64K", "");
    assert_eq!(outcome.success(), "6000300000\n");
}

#[test]
fn long_and_deep_data_survives_cycles() {
    let program = Program::build("deep-data.scm", Options::default());
    let sums = ["1999999000000"; 4].join(" ");
    assert_eq!(
        program.run("HRAC_MAX_PAUSE=200us", "").success(),
        format!("({sums})\n")
    );
}

#[test]
fn cycles_collect_symbols() {
    for mode in MODES {
        let program = Program::build("symbols.scm", in_mode(mode));
        assert_eq!(
            program.run("HRAC_MAX_PAUSE=1ms", "1000000").success(),
            "(2 #t)\n"
        );
        assert!(program.figure("peak_rss_bytes") < 24 * MIB);
    }
}

#[test]
fn a_cycle_that_is_outrun_keeps_to_the_limit_and_owns_up() {
    let program = Program::of(
        "(define ring (make-vector 4000 '()))
         (do ((n 0 (+ n 1))) ((= n 60000)) (vector-set! ring (modulo n 4000) (make-list 100 n)))
         (apply + (map length (vector->list ring)))",
    );
    let outcome = program.run("HRAC_MAX_PAUSE=1us HRAC_MAX_HEAP=8M", "");
    assert_eq!(outcome.success(), "400000\n");
    assert!(program.figure("peak_heap_bytes") <= 8 * MIB);
    assert_eq!(program.figure("pause_target_ns"), 1000);
    assert!(program.figure("pauses_over_target") >= program.figure("full_collections"));
    assert_fails(
        &program.run("HRAC_MAX_PAUSE=1ms HRAC_MAX_HEAP=4M", ""),
        &["heap exhausted"],
    );
    assert_fails(
        &program.run("HRAC_MAX_PAUSE=5", ""),
        &["HRAC_MAX_PAUSE is `5`", "5ms"],
    );
}

#[test]
fn stores_do_not_pile_up_during_a_cycle() {
    let program = Program::of(
        "(define slots (make-vector 500000 #f))
         (define values (vector (list 1) (list 2)))
         (do ((round 0 (+ round 1))) ((= round 60))
           (vector-fill! slots (vector-ref values (modulo round 2)))
           (vector-set! slots 0 (make-vector 1000 round)))
         (list (vector-length (vector-ref slots 0)) (vector-ref slots 7))",
    );
    let outcome = program.run("HRAC_MAX_PAUSE=100us", "");
    assert_eq!(outcome.success(), "(1000 (2))\n");
    assert!(program.figure("peak_rss_bytes") < 40 * MIB);
}

#[test]
fn what_a_frame_holds_survives_though_no_pause_has_time_to_reach_it() {
    let program = Program::build("descent.scm", checked());
    for settings in ["HRAC_MAX_PAUSE=1us", SMALL_SLICES] {
        assert_eq!(program.run(settings, "").success(), "309455\n");
    }
}

#[test]
fn what_a_cycle_has_found_dead_never_comes_back() {
    let program = Program::build("revival.scm", checked());
    assert_eq!(program.run(SMALL_SLICES, "").success(), "(0 #t)");
    assert!(program.figure("full_collections") > 3);
}

#[test]
fn a_dead_symbol_that_is_asked_for_again_is_made_anew() {
    let program = Program::build("revived-symbols.scm", Options::default());
    let outcome = program.run("HRAC_MAX_PAUSE=1us HRAC_YOUNG_GC_EVERY=64", "");
    assert_eq!(outcome.success(), "(100000 0)\n");
}

#[test]
fn huge_garbage_does_not_feed_on_the_cycles_that_it_prolongs() {
    let program = Program::of(
        "(define sink #f)
         (do ((n 0 (+ n 1))) ((= n 100))
           (set! sink (make-vector 1000000 n))
           (vector-set! sink n (list n)))
         (vector-ref sink 99)",
    );
    for target in ["1us", "50us", "200us"] {
        let outcome = program.run(&format!("HRAC_MAX_PAUSE={target}"), "");
        assert_eq!(outcome.success(), "(99)\n");
        assert!(program.figure("peak_heap_bytes") < 200 * MIB, "{target}");
    }
}
