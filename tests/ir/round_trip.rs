//! What is printed parses back to the same text, and to the same program.

use std::fs;
use std::path::Path;

use crate::STORED;
use crate::support::{HRAC, Outcome, Scratch, repository};

#[test]
fn stored_text_loses_nothing() {
    for text in STORED {
        let module = hrac::ir::parse("stored.hir", text).unwrap();
        let (_comments, code) = text.split_at(text.find("hir 1").unwrap());
        assert_eq!(module.to_string(), code);
        let saved_on_windows = format!("\u{feff}{}", text.replace('\n', "\r\n"));
        assert_eq!(hrac::ir::parse("stored.hir", &saved_on_windows), Ok(module));
    }
}

#[test]
fn no_stored_primitive_is_gone() {
    let text = include_str!("version-1-primitives.hir");
    assert_eq!(hrac::ir::parse("stored.hir", text).err(), None);
}

#[test]
fn every_example_builds_from_its_text() {
    let examples = fs::read_dir(repository("examples")).unwrap();
    let paths = examples.map(|entry| entry.unwrap().path());
    let programs = paths.filter(|path| path.extension().is_some_and(|ending| ending == "scm"));
    assert!(programs.map(|program| round_trip(&program)).count() > 0);
}

fn round_trip(program: &Path) {
    let scratch = Scratch::new();
    let stored = scratch.path("program.hir");
    let hrac = |arguments: &[&str], file: &Path| {
        Outcome::of(scratch.command(HRAC).args(arguments).arg(file)).success()
    };
    for first in [["opt", "--passes="], ["build", "--emit=ir"]] {
        let text = hrac(&first, program);
        scratch.write("program.hir", &text);
        let again = hrac(&["opt", "--passes="], &stored);
        assert!(again == text, "{first:?} {}", program.display());
    }
    let expected = fs::read_to_string(program.with_extension("out")).unwrap();
    assert_eq!(hrac(&["run"], &stored), expected, "{}", program.display());
}
