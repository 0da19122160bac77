//! Help, bad usage, and how compile errors look.

use crate::{assert_has, project};

#[test]
fn every_help_has_examples() {
    for command in ["", "run", "build", "compare", "opt", "completions"] {
        let help = project().shell(&format!("hrac {command} --help")).success();
        assert_has(&help, &["Usage: hrac", "Example"]);
    }
}

#[test]
fn the_version_is_that_of_the_package() {
    let expected = format!("hrac {}\n", env!("CARGO_PKG_VERSION"));
    assert_eq!(project().shell("hrac --version").success(), expected);
}

#[test]
fn bash_completes_flags() {
    let line = "source <(hrac completions bash); COMP_WORDS=(hrac run --gc); COMP_CWORD=2
                _hrac hrac --gc run; echo ${COMPREPLY[@]}";
    assert_eq!(project().shell(line).success(), "--gc-stats\n");
    assert_has(
        &project().shell("hrac completions zsh").success(),
        &["#compdef hrac"],
    );
}

#[test]
fn bad_usage_has_status_2() {
    let project = project();
    for (arguments, named) in [
        ("", "Usage"),
        ("biuld answer.scm", "build"),
        ("run", "FILE"),
        ("run answer.scm --hra on", "guided"),
        ("run answer.scm -O7", "7"),
        ("build answer.scm --emit wasm", "clif"),
        ("build answer.scm --target nonsense", "nonsense"),
        ("compare answer.scm --runs 0", "--runs"),
        ("compare answer.scm --ignore-lines '('", "--ignore-lines"),
        ("compare answer.scm --json --html -", "standard output"),
        ("opt answer.scm --passes=no-such-pass", "no-such-pass"),
        (
            "run answer.scm --print-ir-after=no-such-pass",
            "no-such-pass",
        ),
    ] {
        project
            .shell(&format!("hrac {arguments}"))
            .fails(2, &[named]);
    }
}

#[test]
fn an_unreadable_source_is_named() {
    let project = project();
    for command in ["run", "build", "opt", "compare"] {
        project
            .shell(&format!("hrac {command} absent.scm"))
            .fails(1, &["absent.scm", "No such file"]);
    }
    project
        .shell("mkdir folder.scm; hrac run folder.scm")
        .fails(1, &["folder.scm", "directory"]);
}

#[test]
fn a_compile_error_shows_its_line() {
    let project = project();
    project.write("wrong.scm", "(define λ 1)\n(display (+ λ\t(lenght '())))\n");
    let outcome = project.shell("hrac run wrong.scm");
    outcome.fails(
        1,
        &["wrong.scm:2:16", "(lenght '())", " ^^^^^^\n", "length"],
    );
    assert_eq!(outcome.output, "");
    project.write("wrong.hir", "nonsense");
    project
        .shell("hrac build wrong.hir")
        .fails(1, &["wrong.hir:1:1"]);
}

#[test]
fn colour_follows_the_usual_variables() {
    let project = project();
    for arguments in ["run absent.scm", "run --no-such-flag"] {
        let is_coloured = |settings| {
            project
                .shell(&format!("{settings} hrac {arguments}"))
                .errors
                .contains('\x1b')
        };
        assert!(!is_coloured(""));
        assert!(is_coloured("CLICOLOR_FORCE=1"));
        assert!(!is_coloured("CLICOLOR_FORCE=1 NO_COLOR=1"));
    }
}
