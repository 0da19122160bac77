//! Checks that imports go one way, between the crates and between the modules of each crate.
//!
//! The tests read source text, and use nothing of the compiler itself. An import counts against
//! the module that defines the item, whichever re-export it goes through.

mod imports;
mod planted;
mod rules;
mod source;

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use serde_json::Value;

use rules::Layers;
use source::{Modules, read_crate};

/// What each top-level module of `passes` may import.
const PASSES_LAYERS: Layers = &[
    ("pipeline", &["transform", "manager", "rewrite", "budgets"]),
    ("heap", &["analysis", "explain", "automata"]),
    ("explain", &["analysis", "automata", "manager", "budgets"]),
    (
        "transform",
        &["analysis", "rewrite", "automata", "manager", "budgets"],
    ),
    ("analysis", &["automata", "manager", "budgets"]),
    ("manager", &["rewrite", "budgets"]),
    ("rewrite", &[]),
    ("automata", &["budgets"]),
    ("budgets", &[]),
];

fn in_workspace(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(path)
}

fn passes() -> Modules {
    read_crate(&in_workspace("passes/src/lib.rs"))
}

#[track_caller]
fn assert_none(violations: Vec<String>) {
    assert!(violations.is_empty(), "\n{}\n", violations.join("\n"));
}

/// Checks the library and the binaries whose source is in `directory`.
#[track_caller]
fn assert_no_circles(directory: &str) {
    let directory = in_workspace(directory);
    let mut roots = vec![directory.join("lib.rs"), directory.join("main.rs")];
    for entry in fs::read_dir(directory.join("bin")).into_iter().flatten() {
        let binary = entry.unwrap().path();
        roots.extend([binary.join("main.rs"), binary]);
    }
    roots.retain(|root| root.is_file());
    assert!(!roots.is_empty(), "no crate in {}", directory.display());
    let circles = |root: &PathBuf| rules::circles(&read_crate(root));
    assert_none(roots.iter().flat_map(circles).collect());
}

/// Checks that `package` depends on no crate of the workspace but `allowed`, outside its tests.
#[track_caller]
fn assert_depends_only_on(package: &str, allowed: &[&str]) {
    let output = Command::new(env!("CARGO"))
        .args(["metadata", "--format-version=1", "--no-deps", "--offline"])
        .current_dir(in_workspace("."))
        .output()
        .unwrap();
    assert!(output.status.success(), "{output:?}");
    let metadata: Value = serde_json::from_slice(&output.stdout).unwrap();
    let members = metadata["packages"].as_array().unwrap();
    let member = |name: &str| members.iter().find(|member| member["name"] == name);
    let package = member(package).unwrap();
    let manifest = package["manifest_path"].as_str().unwrap();
    let mut violations = Vec::new();
    for dependency in package["dependencies"].as_array().unwrap() {
        let name = dependency["name"].as_str().unwrap();
        if member(name).is_some() && dependency["kind"] != "dev" && !allowed.contains(&name) {
            violations.push(format!("{manifest} may not depend on {name}"));
        }
    }
    assert_none(violations);
}

#[test]
fn src_has_no_circles() {
    assert_no_circles("src");
}

#[test]
fn ir_has_no_circles() {
    assert_no_circles("ir/src");
}

#[test]
fn frontend_has_no_circles() {
    assert_no_circles("frontend/src");
}

#[test]
fn passes_has_no_circles() {
    assert_no_circles("passes/src");
}

#[test]
fn codegen_has_no_circles() {
    assert_no_circles("codegen/src");
}

#[test]
fn rt_has_no_circles() {
    assert_no_circles("rt/src");
}

#[test]
fn passes_keeps_its_layers() {
    assert_none(rules::against_layers(&passes(), PASSES_LAYERS));
}

#[test]
fn passes_automata_know_no_ir() {
    assert_none(rules::uses_of_crate(&passes(), "automata", "hrac_ir"));
}

#[test]
fn ir_depends_on_no_other_crate() {
    assert_depends_only_on("hrac-ir", &[]);
}

#[test]
fn frontend_depends_only_on_ir_and_rt() {
    assert_depends_only_on("hrac-frontend", &["hrac-ir", "hrac-rt"]);
}

#[test]
fn passes_depends_only_on_ir_and_rt() {
    assert_depends_only_on("hrac-passes", &["hrac-ir", "hrac-rt"]);
}

#[test]
fn codegen_depends_only_on_ir_and_rt() {
    assert_depends_only_on("hrac-codegen", &["hrac-ir", "hrac-rt"]);
}

#[test]
fn rt_depends_on_no_other_crate() {
    assert_depends_only_on("hrac-rt", &[]);
}
