//! Measures the pauses on large heaps, with and without `HRAC_MAX_PAUSE`, beside OCaml's.
//!
//! `cargo bench --bench latency`. It needs Debian's `ocaml-nox`, and 4 GB of memory.

#[path = "../support/mod.rs"]
mod support;

use std::fs;
use std::path::Path;
use std::process::Command;

use anyhow::{Context, Result, ensure};
use clap::Parser;
use serde::Deserialize;

use support::HRAC;
use support::table::Table;
use support::turns::take_turns;
use support::units::Unit;

const TARGET: &str = "1ms";
const LARGE: &str = "1000000";

/// Each program, with its arguments.
const CASES: [(&str, &[&str]); 7] = [
    ("window", &["100000"]),
    ("window", &[LARGE]),
    ("vector", &[]),
    ("frames", &[]),
    ("descent", &[]),
    ("symbols", &[]),
    ("weak", &[]),
];

/// Measure how long the collector stops programs that have large heaps
#[derive(Parser)]
struct CommandLine {
    /// Of how many runs each figure is the best
    #[arg(long, value_name = "N", default_value_t = 3)]
    runs: usize,
    /// Cargo passes this to every benchmark.
    #[arg(long, hide = true)]
    bench: bool,
}

#[derive(Default, Deserialize)]
#[serde(default)]
struct Figures {
    /// The longest step, which `window` measures itself.
    step_ns: Option<u64>,
    pause_p99_ns: Option<u64>,
    pause_max_ns: Option<u64>,
    run_ns: Option<u64>,
    peak_rss_bytes: Option<u64>,
}

fn main() -> Result<()> {
    let runs = CommandLine::parse().runs;
    let sources = Path::new(env!("CARGO_MANIFEST_DIR")).join("benches/latency");
    let scratch = tempfile::tempdir()?;
    let executable = scratch.path().join("program");
    let mut table = Table::default();
    let headings = [
        "longest step",
        "99th-percentile pause",
        "longest pause",
        "run time",
        "peak RSS",
    ];
    table.push("", headings.map(String::from));
    for (name, arguments) in CASES {
        let source = sources.join(name).with_extension("scm");
        output(
            Command::new(HRAC)
                .arg("build")
                .arg(source)
                .arg("-o")
                .arg(&executable),
        )?;
        let rivals = ["", TARGET].map(|target| {
            let mut command = Command::new(&executable);
            command.args(arguments).env("HRAC_MAX_PAUSE", target);
            ([&[name], arguments, &[target]].concat().join(" "), command)
        });
        add_rows(&mut table, runs, rivals)?;
    }
    fs::copy(sources.join("window.ml"), scratch.path().join("window.ml"))?;
    let mut build = Command::new("ocamlopt");
    output(
        build
            .args(["unix.cmxa", "window.ml", "-o", "program"])
            .current_dir(&scratch),
    )?;
    let label = format!("window {LARGE} in OCaml");
    let mut command = Command::new(executable);
    command.arg(LARGE);
    add_rows(&mut table, runs, [(label, command)])?;
    print!("{table}");
    Ok(())
}

fn add_rows<const N: usize>(
    table: &mut Table,
    runs: usize,
    mut rivals: [(String, Command); N],
) -> Result<()> {
    let figures = take_turns(&mut rivals, runs, |(label, command)| {
        eprintln!("measuring {label}");
        measure(command)
    })?;
    for ((label, _), figures) in rivals.iter().zip(&figures) {
        table.push(label, best_of(figures));
    }
    Ok(())
}

fn best_of(all: &[Figures]) -> [String; 5] {
    let best = |unit: Unit, figure: fn(&Figures) -> Option<u64>| {
        let least = all.iter().filter_map(figure).min();
        least.map_or("-".into(), |amount| unit.show(amount))
    };
    [
        best(Unit::Nanoseconds, |it| it.step_ns),
        best(Unit::Nanoseconds, |it| it.pause_p99_ns),
        best(Unit::Nanoseconds, |it| it.pause_max_ns),
        best(Unit::Nanoseconds, |it| it.run_ns),
        best(Unit::Bytes, |it| it.peak_rss_bytes),
    ]
}

fn measure(command: &mut Command) -> Result<Figures> {
    let statistics = tempfile::NamedTempFile::new()?;
    let errors = output(command.env("HRAC_STATS", statistics.path()))?;
    let figures = match &fs::read(statistics)?[..] {
        [] => Figures::default(),
        json => serde_json::from_slice(json)?,
    };
    let step_ns = errors
        .trim()
        .parse::<u64>()
        .ok()
        .map(|microseconds| microseconds * 1000);
    Ok(Figures { step_ns, ..figures })
}

/// Runs a command that must succeed, and gives its standard error.
fn output(command: &mut Command) -> Result<String> {
    let outcome = command
        .output()
        .with_context(|| format!("cannot run {command:?}"))?;
    let errors = String::from_utf8_lossy(&outcome.stderr).into_owned();
    ensure!(outcome.status.success(), "{command:?} has failed: {errors}");
    Ok(errors)
}
