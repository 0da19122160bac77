//! Small crates with planted faults, which show that the rules catch what they should.

use std::fs;

use crate::rules::{against_layers, against_layers_in, circles, uses_of_crate, uses_of_items};
use crate::source::{Modules, read_crate};

/// Reads the crate made of `files`, the first of which is its root.
fn crate_of(files: &[(&str, &str)]) -> Modules {
    let directory = tempfile::tempdir().unwrap();
    for (name, text) in files {
        let file = directory.path().join(name);
        fs::create_dir_all(file.parent().unwrap()).unwrap();
        fs::write(file, text).unwrap();
    }
    read_crate(&directory.path().join(files[0].0))
}

/// The circles of a crate in which `high` imports `low`, and `low` has the given text.
fn circles_with(low: &str) -> Vec<String> {
    circles(&crate_of(&[
        (
            "lib.rs",
            "mod high; mod low; pub use high::High; struct Root;",
        ),
        ("high/mod.rs", "mod inner; pub use inner::*;"),
        ("high/inner.rs", "use crate::low; pub struct High;"),
        ("low.rs", low),
    ]))
}

#[test]
fn a_circle_is_reported_with_its_files_and_imports() {
    let found = circles_with("\nuse crate::{High, Root};");
    assert_eq!(found.len(), 2);
    assert!(found[0].starts_with("high -> low"), "{found:?}");
    assert!(found[0].ends_with("high/inner.rs:1: `crate::low`"));
    assert!(found[1].ends_with("low.rs:2: `crate::High`"));
}

#[test]
fn a_circle_is_caught_however_it_is_written() {
    for low in [
        "use crate::high::High;",
        "use crate::high::{self as other};",
        "use crate::high::*;",
        "use super::High;",
        "use super::*; fn f(_: High) {}",
        "fn f() { use crate::High as Other; }",
        "fn f() { crate::high::High::new(); }",
        "fn f() { assert!(g(vec![crate::High])); }",
        "macro_rules! m { () => { $crate::high::High } }",
        "m! { use crate::{Root, High}; }",
        "#[arg(default = crate::High)] struct Low;",
        "mod child { use super::super::High; }",
    ] {
        assert_eq!(circles_with(low).len(), 2, "{low}");
    }
}

#[test]
fn a_longer_circle_is_caught_below_the_root() {
    let text = "mod top {
        mod a { use super::b; }
        mod b { use super::c; }
        mod c { use super::{a, d}; }
        mod d {}
    }";
    assert_eq!(circles(&crate_of(&[("lib.rs", text)])).len(), 3);
}

#[test]
fn parents_tests_and_variables_make_no_circle() {
    for low in [
        "use crate::Root;",
        "use child::Child; struct Low; mod child { use super::Low; pub struct Child; }",
        "#[cfg(test)] mod tests { use crate::High; }",
        "use super::*; fn f(high: u8) -> u8 { high }",
    ] {
        assert_eq!(circles_with(low), [""; 0], "{low}");
    }
}

#[test]
fn an_upward_import_is_caught() {
    let text = "pub use high::High; use other::Thing;
        mod high { use crate::low; pub struct High; }
        mod low { use crate::{High, Thing}; }
        mod stray {}";
    let modules = crate_of(&[("lib.rs", text)]);
    let found = against_layers(&modules, &[("high", &["low"]), ("low", &[])]);
    assert_eq!(found.len(), 2);
    assert_eq!(found[0], "stray is not in the table of layers");
    assert!(found[1].starts_with("low may not import high"));
    assert_eq!(uses_of_crate(&modules, "low", "other").len(), 1);
    assert_eq!(uses_of_crate(&modules, "high", "other").len(), 0);
}

#[test]
fn faults_below_the_top_level_are_caught() {
    let text = "mod other { pub struct Other; }
        mod top {
            pub use high::*;
            mod high { use other_crate::Op; pub struct High; }
            mod low { use crate::{other::Other, top::High}; }
        }";
    let modules = crate_of(&[("lib.rs", text)]);
    let found = against_layers_in(&modules, &["top"], &[("high", &["low"]), ("low", &[])]);
    assert!(matches!(&found[..], [only] if only.starts_with("low may not import high")));
    assert_eq!(uses_of_items(&modules, &["top", "high"], &["Op"]).len(), 1);
    assert_eq!(uses_of_items(&modules, &["top", "low"], &["Op"]).len(), 0);
}
