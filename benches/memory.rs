//! Holds the default mode's memory and pauses against the project's targets.
//!
//! `cargo bench --bench memory -- [FILE...]`. The figures are those of `hrac compare --json`.

mod support;

use std::path::Path;
use std::process::{Command, Stdio};

use anyhow::{Context, Result, ensure};
use clap::Parser;
use serde::Deserialize;

use support::table::Table;
use support::units::{Unit, geometric_mean, ratio, show_ratio};
use support::{HRAC, Workload};

/// A program has dead data if `off` holds more than this many times the limit.
const DEAD_DATA_RATIO: f64 = 1.5;
/// A smaller peak is within the tolerance of its measurement.
const MIN_PEAK_BYTES: u64 = 1024;

/// Measure how close each mode comes to the limit, and at what cost
#[derive(Parser)]
struct CommandLine {
    #[command(flatten)]
    workload: Workload,
}

fn main() -> Result<()> {
    let workload = CommandLine::parse().workload;
    let programs = workload.programs()?;
    let programs = programs.iter().map(|program| compare(program, &workload));
    let programs: Vec<Program> = programs.collect::<Result<_>>()?;
    println!("{}", figures(&programs));
    println!("* has dead data: off holds more than {DEAD_DATA_RATIO} times the limit.");
    println!(
        "The first three ratios are peak live heap ÷ limit, and the last four guided ÷ off.\n"
    );
    print!("{}", targets(&programs));
    Ok(())
}

#[derive(Deserialize)]
struct Program {
    file: String,
    limit_bytes: u64,
    modes: Modes,
}

#[derive(Deserialize)]
struct Modes {
    off: Figures,
    nulls: Figures,
    guided: Figures,
}

#[derive(Deserialize)]
struct Figures {
    peak_live_bytes: u64,
    peak_rss_bytes: u64,
    pause_max_ns: u64,
    gc_total_ns: u64,
    run_ns: u64,
}

impl Program {
    fn over_limit(&self, mode: &Figures) -> Option<f64> {
        ratio(mode.peak_live_bytes, self.limit_bytes)
    }

    fn over_off(&self, figure: fn(&Figures) -> u64) -> Option<f64> {
        ratio(figure(&self.modes.guided), figure(&self.modes.off))
    }

    fn has_dead_data(&self) -> bool {
        let off = &self.modes.off;
        off.peak_live_bytes > MIN_PEAK_BYTES
            && self.over_limit(off).is_some_and(|it| it > DEAD_DATA_RATIO)
    }

    fn allowed_rss(&self) -> u64 {
        2 * self.limit_bytes + (7 << 20)
    }
}

fn compare(program: &Path, workload: &Workload) -> Result<Program> {
    #[derive(Deserialize)]
    struct Results {
        programs: [Program; 1],
    }
    eprintln!("measuring {}", support::name(program));
    let mut command = Command::new(HRAC);
    command.args(["compare", "--json"]);
    command.args(["--runs", &workload.runs.to_string()]);
    if let Some(pattern) = &workload.ignore_lines {
        command.args(["--ignore-lines", pattern.as_str()]);
    }
    command
        .arg(program.canonicalize()?)
        .current_dir(&workload.directory)
        .stdin(workload.input(program)?)
        .stderr(Stdio::inherit());
    let outcome = command.output().context("cannot run hrac")?;
    ensure!(
        outcome.status.success(),
        "cannot compare {}",
        program.display()
    );
    let Results {
        programs: [program],
    } = serde_json::from_slice(&outcome.stdout)?;
    Ok(program)
}

fn figures(programs: &[Program]) -> Table {
    let mut table = Table::default();
    let headings = [
        "limit",
        "off",
        "nulls",
        "guided",
        "RSS off",
        "RSS guided",
        "live",
        "pause",
        "GC",
        "time",
    ];
    table.push("", headings.map(String::from));
    for program in programs {
        let Modes { off, nulls, guided } = &program.modes;
        let star = if program.has_dead_data() { " *" } else { "" };
        let cells = [
            Unit::Bytes.show(program.limit_bytes),
            show_ratio(program.over_limit(off)),
            show_ratio(program.over_limit(nulls)),
            show_ratio(program.over_limit(guided)),
            Unit::Bytes.show(off.peak_rss_bytes),
            Unit::Bytes.show(guided.peak_rss_bytes),
            show_ratio(program.over_off(|mode| mode.peak_live_bytes)),
            show_ratio(program.over_off(|mode| mode.pause_max_ns)),
            show_ratio(program.over_off(|mode| mode.gc_total_ns)),
            show_ratio(program.over_off(|mode| mode.run_ns)),
        ];
        table.push(&(support::name(Path::new(&program.file)) + star), cells);
    }
    table
}

fn targets(programs: &[Program]) -> Table {
    let dead = || programs.iter().filter(|program| program.has_dead_data());
    let distances = || dead().filter_map(|program| program.over_limit(&program.modes.guided));
    let rss = dead()
        .filter_map(|program| ratio(program.modes.guided.peak_rss_bytes, program.allowed_rss()));
    let mean = |figure: fn(&Figures) -> u64| {
        geometric_mean(dead().filter_map(|program| program.over_off(figure)))
    };
    let times = programs
        .iter()
        .filter_map(|program| program.over_off(|mode| mode.run_ns));
    let rows = [
        (
            "* peak live heap ÷ limit, geometric mean",
            geometric_mean(distances()),
            1.25,
        ),
        (
            "* peak live heap ÷ limit, worst",
            distances().reduce(f64::max),
            2.0,
        ),
        (
            "* peak RSS ÷ (2 × limit + 7 MiB), worst",
            rss.reduce(f64::max),
            1.0,
        ),
        (
            "* longest pause ÷ off, geometric mean",
            mean(|mode| mode.pause_max_ns),
            0.4,
        ),
        (
            "* total GC time ÷ off, geometric mean",
            mean(|mode| mode.gc_total_ns),
            0.6,
        ),
        ("run time ÷ off, worst of all", times.reduce(f64::max), 1.15),
    ];
    let mut table = Table::default();
    table.push("guided", ["measured", "target"].map(String::from));
    for (label, measured, target) in rows {
        let verdict = match measured {
            None => "",
            Some(measured) if measured <= target => "met",
            Some(_) => "MISSED",
        };
        let [measured, target] = [measured, Some(target)].map(show_ratio);
        table.push(label, [measured, target, verdict.to_owned()]);
    }
    table
}
