//! A user's own `hrac opt`. With `AS_OPT` set, this executable is one.

#[expect(dead_code, reason = "the example has its own `main`")]
#[path = "../examples/my_opt.rs"]
mod my_opt;
mod support;

use std::env;
use std::process::ExitCode;

use hrac::ir::Stage;
use hrac::passes::Pass;
use libtest_mimic::{Arguments, Trial};

use support::{Outcome, Scratch};

const CRASH: Pass = Pass {
    name: "crash",
    summary: "Panic",
    stage: Stage::Scm,
    run: |_, _| panic!("on purpose"),
};

const PROGRAM: &str = "\
(define (f x y) (- (+ x y) y))
(display (f (string-length (read)) (string-length (read))))
(display (cons 1 (read)))
";

fn main() -> ExitCode {
    if env::var_os("AS_OPT").is_some() {
        return hrac::opt_main(my_opt::registry().with_pass(CRASH));
    }
    let tests: [(&str, fn()); 4] = [
        ("lists_its_passes", lists_its_passes),
        ("applies_its_patterns", applies_its_patterns),
        ("shows_where_a_pass_refuses", shows_where_a_pass_refuses),
        ("replays_its_reproducers", replays_its_reproducers),
    ];
    let trials = tests.map(|(name, test)| {
        Trial::test(name, move || {
            test();
            Ok(())
        })
    });
    libtest_mimic::run(&Arguments::from_args(), trials.into()).exit_code()
}

fn project() -> Scratch {
    let project = Scratch::new();
    project.write("p.scm", PROGRAM);
    std::os::unix::fs::symlink(env::current_exe().unwrap(), project.path("my-opt")).unwrap();
    project
}

fn opt(project: &Scratch, arguments: &str) -> Outcome {
    project.shell(&format!("AS_OPT=1 ./my-opt {arguments}"))
}

fn lists_its_passes() {
    let listed = opt(&project(), "--list-passes").success();
    assert!(
        listed.contains("simplify") && listed.contains("{fields=8: "),
        "{listed}"
    );
}

fn applies_its_patterns() {
    let project = project();
    let outcome = opt(&project, "p.scm --pass-statistics -o p.hir");
    assert!(
        outcome.errors.contains("1  additions cancelled"),
        "{}",
        outcome.errors
    );
    let ran = project.shell(r#"echo '"abc" "de" 4' | hrac run p.hir"#);
    assert_eq!(ran.success(), "3(1 . 4)");
}

fn shows_where_a_pass_refuses() {
    let project = project();
    opt(&project, "p.scm --passes=lower-to-heap,limit-objects").success();
    let unrun = opt(&project, "p.scm --print-ir-after=limit-objects");
    assert_eq!(
        unrun.errors,
        "warning: the pass `limit-objects` is not in the pipeline\n"
    );
    let refused = opt(&project, "p.scm '--passes=default,limit-objects{fields=1}'");
    refused.fails(
        1,
        &["makes 2 fields", "p.scm:3:10", "(display (cons 1 (read)))"],
    );
}

fn replays_its_reproducers() {
    let project = project();
    let failed = opt(&project, "p.scm --passes=lower-to-heap,crash");
    failed.fails(
        1,
        &[
            "`crash` panicked: on purpose",
            "run: ./my-opt hrac-reproducer.hir",
        ],
    );
    opt(&project, "hrac-reproducer.hir").fails(1, &["`crash` panicked: on purpose"]);
}
