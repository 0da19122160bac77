//! The collector, the stack, the limits and the statistics of compiled programs.

use hrac::Options;
use hrac::passes::Mode;

use crate::{MIB, MODES, Program, assert_fails, checked, in_mode};

#[test]
fn recursion_goes_twenty_million_deep_and_is_scanned_once() {
    let program = Program::build("deep-recursion.scm", Options::default());
    assert_eq!(program.run("", "20000000").success(), "20000000\n");
    // Collections that each scan the whole stack must become rarer as it grows.
    assert!(program.figure("full_collections") < 20);
}

#[test]
fn young_collections_see_the_frames_that_have_run() {
    let program = Program::build("deep-recursion.scm", checked());
    assert_eq!(program.run("", "300000").success(), "300000\n");
    assert!(program.figure("collections") > program.figure("full_collections"));
}

#[test]
fn escapes_jump_over_scanned_frames() {
    let program = Program::build("escapes.scm", checked());
    assert_eq!(program.run("", "").success(), "6000300000\n");
}

#[test]
fn long_and_deep_data_survives() {
    let program = Program::build("deep-data.scm", Options::default());
    let sums = ["1999999000000"; 4].join(" ");
    assert_eq!(program.run("", "").success(), format!("({sums})\n"));
}

#[test]
fn old_objects_and_literals_keep_what_is_stored_in_them() {
    let program = Program::build("mutation.scm", checked());
    assert_eq!(program.run("", "6000").success(), "intact\n");
    assert!(program.figure("collections") > program.figure("full_collections"));
    assert_eq!(program.run("HRAC_GC_EVERY=16", "60").success(), "intact\n");
    let outcome = program.run("HRAC_YOUNG_GC_EVERY=16", "60");
    assert_eq!(outcome.success(), "intact\n");
    assert!(program.figure("collections") > 100 * program.figure("full_collections").max(1));
}

#[test]
fn objects_of_mixed_sizes_reuse_each_others_holes() {
    let program = Program::build("mutation.scm", Options::default());
    assert_eq!(program.run("", "60000").success(), "intact\n");
    assert!(program.figure("peak_heap_bytes") < 16 * MIB);
}

#[test]
fn rare_survivors_leave_large_holes() {
    let program = Program::build("scattered-survivors.scm", Options::default());
    assert_eq!(program.run("", "200000").success(), "40400500\n");
    // Without lifetime segregation the vectors fit in none of the holes, and it takes 12 MiB.
    assert!(program.figure("peak_heap_bytes") < 9 * MIB);
    let program = Program::build("scattered-survivors.scm", checked());
    for setting in ["", "HRAC_YOUNG_GC_EVERY=20001", "HRAC_MAX_PAUSE=100us"] {
        assert_eq!(program.run(setting, "10000").success(), "2495500\n");
    }
}

#[test]
fn symbols_that_nothing_refers_to_are_collected() {
    for mode in MODES {
        let program = Program::build("symbols.scm", in_mode(mode));
        assert_eq!(program.run("", "1000000").success(), "(2 #t)\n");
        assert!(program.figure("peak_rss_bytes") < 24 * MIB);
    }
    let program = Program::build("symbols.scm", checked());
    for setting in ["HRAC_GC_EVERY=16", "HRAC_YOUNG_GC_EVERY=16"] {
        assert_eq!(program.run(setting, "1000").success(), "(2 #t)\n");
    }
}

#[test]
fn resident_memory_follows_the_live_data() {
    let program = Program::build("../../examples/phases.scm", in_mode(Mode::Off));
    program.run("HRAC_GC_EVERY=8M", "").success();
    let live = program.figure("peak_live_bytes");
    program.run("", "").success();
    let resident = program.figure("peak_rss_bytes");
    assert!((live..live * 5 / 2 + 16 * MIB).contains(&resident));
}

#[test]
fn heap_and_stack_go_back_to_the_system() {
    let program = Program::build("falling.scm", Options::default());
    for setting in ["", "HRAC_MAX_PAUSE=5ms"] {
        let output = program.run(setting, "").success();
        let kibibytes: Vec<u64> = output.lines().map(|line| line.parse().unwrap()).collect();
        assert!(kibibytes[0] > 90_000 && kibibytes[1] < 20_000, "{output}");
    }
}

#[test]
fn endless_recursion_names_the_stack() {
    let program = Program::build("endless-recursion.scm", Options::default());
    for setting in ["HRAC_MAX_STACK=1", "HRAC_MAX_STACK=8M", "ulimit -v 100000;"] {
        let outcome = program.run(setting, "");
        assert_fails(&outcome, &["stack overflow", "HRAC_MAX_STACK"]);
        assert!(outcome.output.starts_with("before."), "{setting}");
    }
}

#[test]
fn endless_growth_names_the_heap() {
    let program = Program::build("endless-growth.scm", Options::default());
    let beyond_the_system = "ulimit -v 100000; HRAC_MAX_HEAP=9G";
    for setting in ["HRAC_MAX_HEAP=20M", "ulimit -v 100000;", beyond_the_system] {
        for size in ["0", "3000", "100000", "4000000000000000000"] {
            let outcome = program.run(setting, size);
            assert_fails(&outcome, &["heap exhausted", "HRAC_MAX_HEAP"]);
            assert_eq!(outcome.output, "before");
        }
    }
}

#[test]
fn a_heap_limit_just_above_the_live_data_is_enough() {
    let program = Program::build("dead-data.scm", in_mode(Mode::Off));
    program.run("HRAC_MAX_HEAP=5M", "").success();
    assert!(program.figure("peak_heap_bytes") <= 5 * MIB);
    assert_fails(&program.run("HRAC_MAX_HEAP=4M", ""), &["the limit is 4M"]);
}

#[test]
fn bad_settings_are_named() {
    let program = Program::build("dead-data.scm", Options::default());
    for name in [
        "HRAC_MAX_HEAP",
        "HRAC_MAX_STACK",
        "HRAC_GC_EVERY",
        "HRAC_YOUNG_GC_EVERY",
        "HRAC_FIND_PEAK",
    ] {
        for value in ["lots", "0", "-4K"] {
            assert_fails(&program.run(&format!("{name}={value}"), ""), &[name, value]);
        }
    }
    for path in ["missing/statistics", "/dev/full"] {
        let outcome = program.run(&format!("HRAC_STATS={path}"), "");
        assert_fails(&outcome, &["HRAC_STATS", path]);
    }
}

#[test]
fn a_closed_pipe_is_quiet_and_a_full_disk_is_not() {
    let program = Program::build("endless-recursion.scm", Options::default());
    let outcome = program.scratch.shell("./program | head -c 6");
    assert_eq!(outcome.errors, "");
    assert_eq!(outcome.success(), "before");
    let outcome = program.scratch.shell("./program > /dev/full");
    assert_fails(&outcome, &["cannot write"]);
}

#[test]
fn a_backtrace_is_short_and_the_same_in_every_mode() {
    for mode in MODES {
        let program = Program::build("backtrace.scm", in_mode(mode));
        let outcome = program.run("", "500 (1 2 3 4 5 6 7 8 9)");
        assert_fails(
            &outcome,
            &["backtrace.scm:2:45: error: car: expected a pair"],
        );
        let callers: Vec<_> = outcome.errors.lines().skip(1).take(2).collect();
        assert!(callers[0].starts_with("  in innermost at ") && callers[0].ends_with(":2:45"));
        assert!(callers[1].starts_with("  in outermost at "), "{callers:?}");
        assert!(outcome.errors.lines().count() <= 4, "{}", outcome.errors);
        assert_eq!(program.figure("format_version"), 1);
    }
}

#[test]
fn statistics_count_what_happened() {
    let program = Program::build("dead-data.scm", in_mode(Mode::Off));
    program.run("HRAC_GC_EVERY=159200", "").success();
    assert_near(program.figure("allocated_bytes"), 300_000 * 16);
    assert_eq!(program.figure("full_collections"), 30);
    assert_near(program.figure("peak_live_bytes"), 300_000 * 16);
    let rising = [
        "pause_median_ns",
        "pause_p99_ns",
        "pause_max_ns",
        "gc_total_ns",
        "run_ns",
    ];
    assert!(rising.map(|key| program.figure(key)).is_sorted());
    let first = &program.statistics()["history"][0];
    assert_eq!(first["allocated_bytes"], 159_200);
    assert_eq!(first["full"], true);
}

#[test]
fn the_peak_is_found_between_samples() {
    let program = Program::build("dead-data.scm", in_mode(Mode::Off));
    let peak = 300_000 * 16;
    for (settings, most) in [
        ("HRAC_GC_EVERY=3M", 2 * peak),
        ("HRAC_FIND_PEAK=1", peak * 103 / 100),
    ] {
        program.run(settings, "").success();
        assert!((peak..=most).contains(&program.figure("peak_live_at_most_bytes")));
        assert!(program.figure("peak_live_at_least_bytes") <= peak * 101 / 100);
    }
    assert!(program.figure("peak_live_at_least_bytes") >= peak * 98 / 100);
}

#[test]
fn a_profile_finds_the_limit_and_the_site_of_dead_data() {
    let mut options = in_mode(Mode::Off);
    options.profile = true;
    let program = Program::build("dead-data.scm", options);
    program.run("HRAC_GC_EVERY=256K", "").success();
    let profile = &program.statistics()["profile"];
    assert_near(profile["limit_bytes"].as_u64().unwrap(), 200_001 * 16);
    let curve = profile["curve"].as_array().unwrap().iter();
    let highest = curve.map(|point| point["live_bytes"].as_u64()).max();
    assert_eq!(highest, Some(profile["limit_bytes"].as_u64()));
    let site = &profile["sites"][0];
    assert_eq!([&site["line"], &site["column"]], [7, 42]);
    assert_near(site["peak_dead_bytes"].as_u64().unwrap(), 100_000 * 16);
}

/// Allows for the few objects that the library makes.
#[track_caller]
fn assert_near(bytes: u64, expected: u64) {
    assert!(
        bytes.abs_diff(expected) <= expected / 100,
        "{bytes} is not {expected}"
    );
}
