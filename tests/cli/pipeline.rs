//! `hrac opt`, and the flags that show the pipeline at work.

use crate::{DEAD_DATA_OUTPUT, assert_has, project};

#[test]
fn emitted_ir_passes_through_opt_and_builds() {
    let project = project();
    assert_has(
        &project
            .shell("hrac build dead.scm --emit ir | tee dead.hir")
            .success(),
        &["heap.nullify"],
    );
    let line = "hrac opt dead.hir --passes= | cmp - dead.hir && hrac build dead.hir && ./dead";
    assert_eq!(project.shell(line).success(), DEAD_DATA_OUTPUT);
}

#[test]
fn early_ir_goes_through_the_pipeline() {
    let line = "hrac opt answer.scm --passes= -o answer.hir && hrac run answer.hir";
    assert_eq!(project().shell(line).success(), "42\n");
}

#[test]
fn the_dumped_pipeline_is_one_that_opt_takes() {
    let project = project();
    let outcome = project.shell("hrac opt dead.scm --dump-pass-pipeline");
    let passes = outcome.errors.split([' ', '=']).next_back().unwrap().trim();
    let listed = project.shell("hrac opt --list-passes").success();
    assert_has(&listed, &Vec::from_iter(passes.split(',')));
    assert_eq!(
        project
            .shell(&format!("hrac opt dead.scm --passes={passes}"))
            .success(),
        outcome.output
    );
}

#[test]
fn every_command_dumps_to_standard_error() {
    for command in ["run", "build", "opt", "compare --runs 1"] {
        let outcome = project().shell(&format!(
            "hrac {command} answer.scm -O0 --print-ir-after=lower-to-heap"
        ));
        assert_has(&outcome.errors, &["lower-to-heap", "times"]);
        assert!(!outcome.success().contains("lower-to-heap"));
    }
}

#[test]
fn dumps_can_be_narrowed_and_widened() {
    let project = project();
    let dump = |flags| {
        project
            .shell(&format!("hrac build dead.scm -O0 {flags} 2>&1"))
            .success()
            .lines()
            .count()
    };
    let sizes = [
        "--verify-each",
        "--print-ir-before=finish --print-ir-function=sum",
        "--print-ir-before=finish",
        "--print-ir-before=finish --print-ir-library",
    ];
    assert!(
        sizes.map(dump).is_sorted_by(|less, more| less < more),
        "{:?}",
        sizes.map(dump)
    );
    assert!(dump("--print-ir-before-all") > dump("--print-ir-before=finish"));
    assert!(dump("--print-ir-after-all") > dump("--print-ir-after=finish"));
    assert!(dump("--print-ir-after-change") > 0);
}

#[test]
fn dumps_can_go_to_files() {
    let line = "hrac build answer.scm --print-ir-after-all --print-ir-tree-dir=dumps && find dumps";
    let outcome = project().shell(line);
    assert_eq!(outcome.errors, "");
    assert_has(&outcome.success(), &["lower-to-heap", "finish"]);
}

#[test]
fn timings_and_statistics_name_their_rows() {
    let project = project();
    let statistics = project.shell("hrac build dead.scm --pass-statistics");
    assert_has(&statistics.errors, &["nulls inserted"]);
    let timing = project.shell("hrac opt dead.scm --passes=lower-to-heap,insert-nulls --timing");
    assert_has(&timing.errors, &["lower-to-heap", "verifier"]);
    assert_eq!(timing.errors.matches("(analysis) liveness").count(), 1);
}

#[test]
fn opt_runs_the_passes_that_a_reproducer_names() {
    let line = "echo '; reproducer: --passes=lower-to-heap' > again.hir
                hrac opt answer.scm --passes= >> again.hir && hrac opt again.hir";
    assert_has(&project().shell(line).success(), &["stage heap"]);
}

#[test]
fn shrunk_budgets_change_the_code_and_not_the_output() {
    let project = project();
    let compiled = |flag| {
        project
            .shell(&format!("hrac opt dead.scm -O0 {flag}"))
            .success()
    };
    assert_eq!(compiled("--shrink-budgets 1"), compiled(""));
    assert_ne!(compiled("--shrink-budgets 1000000"), compiled(""));
    let run = project.shell("hrac run dead.scm -O0 --checked --shrink-budgets 1000000");
    assert_eq!(run.success(), DEAD_DATA_OUTPUT);
    let refused = project.shell("hrac run dead.scm --shrink-budgets 0");
    refused.fails(2, &["--shrink-budgets"]);
}

#[test]
fn cut_offs_are_reported_and_raised_budgets_end_them() {
    let project = project();
    let path = "(cdr ".repeat(100) + "(rows (read))" + &")".repeat(100);
    let rows = "(define (rows n) (if (= n 0) '() (cons (list n) (rows (- n 1)))))";
    project.write("deep.scm", &format!("{rows}\n(write (car {path}))"));
    let reports = |flag: &str| {
        let build = format!("hrac build deep.scm -O0 --pass-statistics {flag} 2>&1");
        let explain = format!("hrac explain deep.scm -O0 --at 1:34 {flag}");
        [build, explain].map(|it| project.shell(&it).success().contains("live sets widened"))
    };
    assert_eq!(reports(""), [true, true]);
    assert_eq!(reports("--raise-budgets 8"), [false, false]);
    let both = project.shell("hrac build deep.scm --raise-budgets 2 --shrink-budgets 2");
    both.fails(2, &["--raise-budgets"]);
}

#[test]
fn opt_takes_the_budgets_of_a_reproducer_unless_a_flag_gives_others() {
    let project = project();
    let passes = "--passes=lower-to-heap,null-dead-values,insert-nulls,finish,guide-marker";
    let input = project.shell("hrac opt dead.scm --passes=").success();
    let header = format!("; reproducer: {passes}\n; reproducer: --shrink-budgets=1000000\n");
    project.write("plain.hir", &input);
    project.write("again.hir", &(header + &input));
    let opt = |arguments: &str| project.shell(&format!("hrac opt {arguments}")).success();
    let replayed = opt("again.hir");
    let unshrunk = opt("again.hir --shrink-budgets 1");
    assert_eq!(
        replayed,
        opt(&format!("plain.hir {passes} --shrink-budgets 1000000"))
    );
    assert_eq!(unshrunk, opt(&format!("plain.hir {passes}")));
    assert_ne!(replayed, unshrunk);
}

#[test]
fn listings_are_not_indented_for_locations() {
    let clif = project().shell("hrac build dead.scm --emit clif").success();
    assert!(
        clif.lines().all(|line| !line.starts_with("     ")),
        "{clif}"
    );
}

#[test]
fn an_empty_listing_is_explained() {
    let outcome = project().shell("hrac build answer.scm --emit asm --print-ir-function=times");
    outcome.fails(1, &["`times`", "-O0"]);
}

#[test]
fn every_file_of_a_dump_directory_reads_back_and_runs() {
    let line = "hrac build dead.scm --print-ir-tree-dir=dumps --print-ir-after-change &&
                for dump in dumps/*; do hrac run $dump; done | uniq -c";
    let counted = project().shell(line).success();
    let (count, output) = counted.trim_start().split_once(' ').unwrap();
    assert!(count.parse::<usize>().unwrap() > 5, "{counted}");
    assert_eq!(output, DEAD_DATA_OUTPUT);
}

#[test]
fn a_function_that_a_dump_cannot_show_is_named() {
    let project = project();
    let dump = |name| {
        let flags = format!("--print-ir-after=finish --print-ir-function={name}");
        project
            .shell(&format!("hrac build answer.scm {flags}"))
            .errors
    };
    assert_has(
        &dump("tims"),
        &["has no function `tims`; did you mean `times`?"],
    );
    assert_has(&dump("times"), &["no function \"times\" at this point"]);
    assert!(!dump("times").contains("warning"));
}

#[test]
fn the_extension_of_ir_may_be_in_capitals() {
    let line = "hrac opt answer.scm --passes= -o ANSWER.HIR && hrac run ANSWER.HIR";
    assert_eq!(project().shell(line).success(), "42\n");
}

#[test]
fn a_pass_takes_options() {
    let project = project();
    let opt = |inline: &str| {
        let passes = format!("'--passes=lower-to-heap,{inline},simplify'");
        project.shell(&format!(
            "hrac opt dead.scm --dump-pass-pipeline --pass-statistics {passes}"
        ))
    };
    assert_has(
        &opt("inline{budget=40}").errors,
        &[",inline{budget=40},", "calls inlined"],
    );
    assert!(!opt("inline{budget=0}").errors.contains("calls inlined"));
    assert_eq!(
        opt("inline{ budget=150 }").success(),
        opt("inline").success()
    );
    opt("inline{budget=-1}").fails(2, &["`inline`", "`budget` cannot be `-1`"]);
    opt("inline{size=1,budget=2}").fails(2, &["no `size`", "the options are budget"]);
    opt("trim{all}").fails(2, &["has no options"]);
    opt("inline{budget=1").fails(2, &["must end with `}`"]);
}

#[test]
fn the_lexer_of_read_is_compiled_once() {
    let project = project();
    project.write("echo.scm", "(write (read)) (write (cadr (read)))");
    let listing = project.shell("hrac opt echo.scm --passes=default");
    assert_eq!(listing.success().matches("func @read-sharp").count(), 1);
}

#[test]
fn a_case_for_flonums_is_no_reason_to_guess_one() {
    let project = project();
    let step = "(if (even? n) (quotient n 2) (+ n 1))";
    let count = format!("(define (count n) (if (< n 2) 0 (+ 1 (count {step}))))");
    project.write("steps.scm", &format!("{count} (write (count (read)))"));
    let listing = project
        .shell("hrac opt steps.scm --passes=default")
        .success();
    let (_, count) = listing.split_once("func @count").unwrap();
    let (count, _) = count.split_once("\n}").unwrap();
    assert_has(count, &["num.fx-shift-right"]);
    assert!(!count.contains("core.is flonum"));
}
