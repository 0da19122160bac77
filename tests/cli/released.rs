//! What an earlier release wrote must still open, and its keys must stay.
//!
//! The files in `tests/released` were written by the commit c0ddc34, from the programs beside them.
//! Never write them again.

use std::collections::BTreeSet;
use std::fs;

use serde_json::Value;

use crate::support::{Scratch, repository};

/// A directory with a copy of the files.
fn released() -> Scratch {
    let scratch = Scratch::new();
    for entry in repository("tests/released").read_dir().unwrap() {
        let entry = entry.unwrap();
        fs::copy(entry.path(), scratch.path("").join(entry.file_name())).unwrap();
    }
    scratch
}

#[test]
fn stored_ir_runs_with_its_own_evaluator() {
    let ran = released().shell("gunzip evaluating.hir.gz && hrac run evaluating.hir");
    assert_eq!(ran.success(), "(5 (1 2 3) \"unbound variable `absent`\")\n");
}

#[test]
fn json_keeps_its_version_and_its_keys() {
    let scratch = released();
    for (command, flags) in [
        ("check", "--message-format=json"),
        ("compare", "--json --runs 1 --samples 23"),
        ("explain", "--json --at 4:1"),
        ("profile", "--json"),
    ] {
        let stored = fs::read_to_string(scratch.path(&format!("{command}.json"))).unwrap();
        let fresh = scratch.shell(&format!("hrac {command} rows.scm {flags}"));
        let [stored, fresh] =
            [stored, fresh.success()].map(|text| serde_json::from_str::<Value>(&text).unwrap());
        assert_eq!(stored["format_version"], fresh["format_version"]);
        let (stored, fresh) = (paths(&stored), paths(&fresh));
        assert!(stored.len() > 8, "{command}: {stored:?}");
        let lost = Vec::from_iter(stored.difference(&fresh));
        assert!(lost.is_empty(), "{command}: {lost:?}");
    }
}

/// The keys that lead to each value, without the indices of arrays.
fn paths(json: &Value) -> BTreeSet<String> {
    match json {
        Value::Array(items) => items.iter().flat_map(paths).collect(),
        Value::Object(members) => members
            .iter()
            .flat_map(|(key, it)| {
                paths(it)
                    .into_iter()
                    .map(move |rest| format!(".{key}{rest}"))
            })
            .collect(),
        _ => BTreeSet::from([String::new()]),
    }
}
