//! The examples and the programs in everyday styles keep to their recorded peaks of live bytes.

use std::fs;
use std::path::Path;

use hrac::Options;

use crate::Program;
use crate::support::{files_in, repository};

/// A row for each program. A peak is `peak_live_at_least_bytes` under `HRAC_FIND_PEAK=1`.
const PEAKS: &str = include_str!("peaks.tsv");

#[test]
fn no_peak_is_a_tenth_above_its_record() {
    let sources = ["examples", "benches/idioms"].map(|it| files_in(&repository(it), &["scm"]));
    let sources = sources.concat();
    assert_eq!(sources.len(), PEAKS.lines().count());
    let excesses = Vec::from_iter(sources.iter().filter_map(|it| excess(it)));
    assert!(excesses.is_empty(), "{excesses:#?}");
}

fn excess(source: &Path) -> Option<String> {
    let mut rows = PEAKS.lines().filter_map(|row| row.split_once('\t'));
    let row = rows.find(|(name, _)| source.ends_with(name));
    let (name, recorded) = row.expect("every program needs a row in peaks.tsv");
    let recorded: u64 = recorded.parse().unwrap();
    let text = fs::read_to_string(source).unwrap();
    let program = Program::named(name, &text, Options::default());
    // The search then collects only where the heap may come near the bound.
    let setting = format!("HRAC_FIND_PEAK={}", recorded + recorded / 20 + 1);
    program.run(&setting, "").success();
    let peak = program.figure("peak_live_bytes");
    (peak > recorded + recorded / 10).then(|| format!("{name} holds {peak}, not {recorded}"))
}
