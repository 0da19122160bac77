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
    ("equations", &["automata"]),
    (
        "explain",
        &["analysis", "automata", "dataflow", "manager", "budgets"],
    ),
    (
        "transform",
        &[
            "analysis", "rewrite", "automata", "dataflow", "manager", "budgets",
        ],
    ),
    ("analysis", &["automata", "dataflow", "manager", "budgets"]),
    ("manager", &["rewrite", "budgets"]),
    ("rewrite", &[]),
    ("automata", &["dataflow", "budgets"]),
    ("dataflow", &[]),
    ("budgets", &[]),
];

/// The top-level modules of `frontend`, of `rt` and of `gc`. Each may import those before it.
const FRONTEND_ORDER: &[&str] = &[
    "span", "error", "limits", "source", "syntax", "read", "tree", "literals", "prepare", "lower",
    "expand",
];
const RT_ORDER: &[&str] = &[
    "utf8",
    "view",
    "weak",
    "files",
    "exit",
    "atoms",
    "arguments",
    "natives",
    "backtrace",
    "failure",
    "foreign",
    "start",
];
const GC_ORDER: &[&str] = &[
    "global",
    "system",
    "program",
    "embedder",
    "weak_tables",
    "object",
    "heap",
    "stack",
    "marking",
    "policy",
    "collector",
    "stubs",
];

/// What each crate may depend on, of the others.
const DEPENDENCIES: Layers = &[
    ("ir", &[]),
    ("passes", &["ir"]),
    ("frontend", &["ir", "abi", "numbers"]),
    ("codegen", &["ir", "abi"]),
    ("abi", &[]),
    ("numbers", &[]),
    ("gc", &["abi"]),
    ("profile", &["abi", "gc"]),
    ("rt", &["abi", "gc", "numbers", "profile"]),
    ("eval", &["frontend", "ir", "abi", "rt"]),
];

/// What each folder of `analysis` may import of the others.
const ANALYSIS_LAYERS: Layers = &[
    ("dead", &["heap", "values", "control"]),
    ("heap", &["values", "control"]),
    ("values", &["control"]),
    ("control", &[]),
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
fn the_runtimes_have_no_circles() {
    for directory in [
        "rt",
        "rt/abi",
        "rt/gc",
        "rt/numbers",
        "rt/profile",
        "frontend/eval",
    ] {
        assert_no_circles(&format!("{directory}/src"));
    }
}

#[test]
fn the_front_end_the_runtime_and_the_collector_keep_their_layers() {
    for (root, order) in [
        ("frontend/src/lib.rs", FRONTEND_ORDER),
        ("rt/src/lib.rs", RT_ORDER),
        ("rt/gc/src/lib.rs", GC_ORDER),
    ] {
        let earlier = |(index, &name)| (name, &order[..index]);
        let layers = Vec::from_iter(order.iter().enumerate().map(earlier));
        assert_none(rules::against_layers(
            &read_crate(&in_workspace(root)),
            &layers,
        ));
    }
}

#[test]
fn passes_keeps_its_layers() {
    assert_none(rules::against_layers(&passes(), PASSES_LAYERS));
}

#[test]
fn passes_analyses_keep_their_layers() {
    assert_none(rules::against_layers_in(
        &passes(),
        &["analysis"],
        ANALYSIS_LAYERS,
    ));
}

/// Only type inference knows what an op computes. The others ask for its summary.
#[test]
fn passes_analyses_name_no_op() {
    for layer in ["control", "heap", "dead"] {
        assert_none(rules::uses_of_items(
            &passes(),
            &["analysis", layer],
            &["Op", "Prim"],
        ));
    }
}

#[test]
fn passes_automata_know_no_ir() {
    assert_none(rules::uses_of_crate(&passes(), "automata", "hrac_ir"));
}

#[test]
fn each_crate_depends_only_on_those_below_it() {
    let output = Command::new(env!("CARGO"))
        .args(["metadata", "--format-version=1", "--no-deps", "--offline"])
        .current_dir(in_workspace("."))
        .output()
        .unwrap();
    assert!(output.status.success(), "{output:?}");
    let metadata: Value = serde_json::from_slice(&output.stdout).unwrap();
    let own_name = |it: &Value| Some(it["name"].as_str()?.strip_prefix("hrac-")?.to_owned());
    let mut violations = Vec::new();
    for package in metadata["packages"].as_array().unwrap() {
        let Some(name) = own_name(package) else {
            continue;
        };
        let row = DEPENDENCIES.iter().find(|(it, _)| *it == name);
        let (_, allowed) = row.expect("every crate needs a row in DEPENDENCIES");
        let dependencies = package["dependencies"].as_array().unwrap().iter();
        for other in dependencies
            .filter(|it| it["kind"] != "dev")
            .filter_map(own_name)
        {
            if !allowed.contains(&other.as_str()) {
                violations.push(format!("{name} may not depend on {other}"));
            }
        }
    }
    assert_none(violations);
}
