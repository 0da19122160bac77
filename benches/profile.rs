//! Measures what `hrac profile` costs, and whether its top holder retains what it says.
//!
//! `cargo bench --bench profile -- FILE...`. A program may say how its leak is mended, in a line
//! such as ``;; To mend it, replace `OLD` by `NEW`.``
//!
//! It needs Debian's `time`.

mod support;

use std::fs;
use std::path::Path;
use std::process::Command;

use anyhow::{Context, Result};
use clap::Parser;
use serde_json::Value;
use tempfile::NamedTempFile;

use support::meter::{Meter, Usage};
use support::table::Table;
use support::units::{Unit, ratio, show_ratio};
use support::{HRAC, Workload};

const TIMEOUT_SECONDS: u32 = 600;

/// Compare `hrac profile` with `hrac run`, and its top holder with what mending the program saves
#[derive(Parser)]
struct CommandLine {
    #[command(flatten)]
    workload: Workload,
}

fn main() -> Result<()> {
    let workload = CommandLine::parse().workload;
    let mut table = Table::default();
    let headings = ["time ÷ run", "RSS ÷ run", "retained", "÷ saved"];
    table.push("", headings.map(String::from));
    for program in workload.programs()? {
        eprintln!("measuring {}", support::name(&program));
        table.push(
            &support::name(&program),
            row(&program.canonicalize()?, &workload)?,
        );
    }
    print!("{table}");
    Ok(())
}

fn row(program: &Path, workload: &Workload) -> Result<[String; 4]> {
    let meter = Meter {
        directory: workload.directory.clone(),
        timeout: TIMEOUT_SECONDS,
    };
    let run = |arguments: &[&str]| {
        meter.run(
            Command::new(HRAC).args(arguments).arg(program),
            workload.input(program)?,
        )
    };
    let (mut plain, mut profiled, mut report) = (Vec::new(), Vec::new(), Value::Null);
    for _ in 0..workload.runs {
        plain.push(run(&["run"])?.0);
        let (usage, json) = run(&["profile", "--json"])?;
        profiled.push(usage);
        report = serde_json::from_str(&json)?;
    }
    let cost = |figure: fn(&Usage) -> u64| {
        let [plain, profiled] = [&plain, &profiled].map(|runs| {
            let mut amounts = Vec::from_iter(runs.iter().map(figure));
            *amounts.select_nth_unstable(runs.len() / 2).1
        });
        show_ratio(ratio(profiled, plain))
    };
    let retained = report["holders"][0]["retained_bytes"].as_u64().unwrap_or(0);
    let saved = saving(program, workload)?;
    Ok([
        cost(|usage| usage.nanoseconds),
        cost(|usage| usage.peak_rss_bytes),
        Unit::Bytes.show(retained),
        show_ratio(saved.and_then(|saved| ratio(retained, saved))),
    ])
}

/// By how much the peak live heap falls when the program is mended, if it says how to do that.
fn saving(program: &Path, workload: &Workload) -> Result<Option<u64>> {
    let source = fs::read_to_string(program)?;
    let Some((code, advice)) = source.split_once(";; To mend it, replace") else {
        return Ok(None);
    };
    let mut quoted = advice.split('`').skip(1).step_by(2);
    let (old, new) = quoted
        .next()
        .zip(quoted.next())
        .context("the advice needs two quotations")?;
    let peak = |code: &str| {
        let (file, statistics) = (NamedTempFile::new()?, NamedTempFile::new()?);
        fs::write(&file, code)?;
        let mut command = Command::new(HRAC);
        command
            .arg("run")
            .arg(file.path())
            .current_dir(&workload.directory)
            .stdin(workload.input(program)?);
        command
            .env("HRAC_FIND_PEAK", "1")
            .env("HRAC_STATS", statistics.path())
            .output()?;
        let figures: Value = serde_json::from_slice(&fs::read(statistics)?)?;
        let bounds = ["peak_live_at_least_bytes", "peak_live_at_most_bytes"]
            .map(|key| figures[key].as_u64());
        bounds[0]
            .zip(bounds[1])
            .map(|(least, most)| least.midpoint(most))
            .context("the run has no peak")
    };
    Ok(Some(
        peak(code)?.saturating_sub(peak(&code.replace(old, new))?),
    ))
}
