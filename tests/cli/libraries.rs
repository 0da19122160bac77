//! Where libraries are found, and programs that run as scripts.

use crate::support::{Scratch, assert_has};

/// Writes a library that exports `place`, whose value is the path of its file.
fn install(scratch: &Scratch, name: &str, path: &str) {
    std::fs::create_dir_all(scratch.path(path).parent().unwrap()).unwrap();
    let body = format!("(export place) (import (scheme base)) (begin (define place {path:?}))");
    scratch.write(path, &format!("(define-library {name} {body})"));
}

fn importing(name: &str) -> String {
    format!("(import (scheme write) {name}) (display place)")
}

#[test]
fn libraries_are_sought_in_order_and_ours_come_last() {
    let scratch = Scratch::new();
    scratch.write("a.scm", &importing("(srfi 8)"));
    let run = || scratch.shell("HRAC_PATH=:nowhere:listed hrac run -I first -I second a.scm");
    run().fails(1, &["unbound variable `place`"]);
    for path in [
        "listed/srfi/8.scm",
        "second/srfi/8.sls",
        "first/.akku/lib/srfi/8.sld",
        "srfi/8.sld",
    ] {
        install(&scratch, "(srfi 8)", path);
        assert_eq!(run().success(), path);
    }
}

#[test]
fn a_file_name_may_be_encoded_as_akku_does() {
    let scratch = Scratch::new();
    install(&scratch, "(let* it)", ".akku/lib/let%2a/it.sld");
    scratch.write("a.scm", &importing("(let* it)"));
    assert_has(&scratch.shell("hrac run a.scm").success(), &["let%2a"]);
}

#[test]
fn a_missing_library_lists_where_it_was_sought() {
    let scratch = Scratch::new();
    scratch.write("a.scm", &importing("(a b)"));
    let outcome = scratch.shell("HRAC_PATH=listed hrac build -I given a.scm");
    outcome.fails(
        1,
        &[
            "unknown library (a b)",
            "a/b.sld or given/a/b.sld or listed/a/b.sld",
        ],
    );
    scratch.write("a.scm", &importing("(shared hashing)"));
    scratch
        .shell("hrac check a.scm")
        .fails(1, &["unknown library"]);
}

#[test]
fn an_unbound_name_suggests_the_library_that_exports_it() {
    let scratch = Scratch::new();
    install(&scratch, "(mine)", "mine.sld");
    scratch.write(
        "a.scm",
        "(import (scheme base) (only (mine))) (list place receive)",
    );
    let words = ["add (import (mine))", "add (import (srfi 8))"];
    scratch.shell("hrac check a.scm").fails(1, &words);
}

#[test]
fn a_script_gets_all_that_follows_its_name() {
    let scratch = Scratch::new();
    for name in ["tool", "run", "tool.hir"] {
        scratch.write(name, "#!/usr/bin/env hrac\n(command-line)");
        let outcome = scratch.shell(&format!("chmod +x {name} && ./{name} --help -- -O0"));
        assert_eq!(
            outcome.success(),
            format!("(\"./{name}\" \"--help\" \"--\" \"-O0\")\n")
        );
    }
    assert_eq!(scratch.shell("hrac tool 1").success(), "(\"tool\" \"1\")\n");
    scratch.shell("hrac run").fails(2, &["<FILE>"]);
    scratch.shell("hrac biuld tool").fails(2, &["'build'"]);
    scratch
        .shell("hrac absent.scm")
        .fails(1, &["cannot read absent.scm"]);
}

#[test]
fn a_program_can_come_from_standard_input() {
    let scratch = Scratch::new();
    install(&scratch, "(mine)", "mine.sld");
    scratch.write("a.scm", &importing("(mine)"));
    assert_eq!(scratch.shell("hrac run - < a.scm").success(), "mine.sld");
    scratch
        .shell("echo '(car 1)' | hrac run -")
        .fails(70, &["<stdin>:1:1: error: car"]);
}

#[test]
fn an_included_file_is_sought_beside_its_includer_first() {
    let scratch = Scratch::new();
    for directory in ["program/parts", "given"] {
        std::fs::create_dir_all(scratch.path(directory)).unwrap();
    }
    scratch.write("program/a.scm", "(include \"parts/b.scm\")");
    scratch.write("program/parts/b.scm", "(include \"c.scm\")");
    for path in [
        "c.scm",
        "given/c.scm",
        "program/c.scm",
        "program/parts/c.scm",
    ] {
        scratch.write(path, &format!("(display {path:?})"));
        assert_eq!(
            scratch.shell("hrac run -I given program/a.scm").success(),
            path
        );
    }
}

#[test]
fn explain_starts_with_the_variables_of_the_file() {
    let scratch = Scratch::new();
    let library = "(define-library (units) (export units) (import (scheme base))
      (begin (define units (list 'm 's))))";
    scratch.write("units.sld", library);
    let program = "(import (scheme base) (scheme read) (units))
      (define rows (read))
      (append units rows)";
    scratch.write("main.scm", program);
    let answer = scratch.shell("hrac explain main.scm --at 3 -O0").success();
    let [rows, units] = ["\nrows", "\nunits"].map(|name| answer.find(name).expect(&answer));
    assert!(rows < units, "{answer}");
}

#[test]
fn explain_reaches_the_code_of_a_library() {
    let scratch = Scratch::new();
    let library = "(define-library (sizes) (export size) (import (scheme base))
      (begin (define (size rows)
        (length rows))))";
    scratch.write("sizes.sld", library);
    scratch.write(
        "main.scm",
        "(import (scheme base) (scheme read) (sizes)) (size (read))",
    );
    let answer = scratch
        .shell("hrac explain main.scm --at sizes.sld:3")
        .success();
    assert_has(
        &answer,
        &["sizes.sld:3:9, in size", "rows\n  live paths  cdr*"],
    );
    scratch
        .shell("hrac explain main.scm --at other.sld:3")
        .fails(1, &["other.sld", "sizes.sld"]);
}
