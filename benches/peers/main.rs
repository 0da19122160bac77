//! Runs programs under hrac and other Schemes, and prints hrac's costs over each peer's.
//!
//! `cargo bench --bench peers -- [FILE...]`. It needs Debian's `chezscheme` and `time`, and
//! `gambc` or `guile-3.0` for those peers. Chez is whichever `scheme` is first on the path.
//!
//! Each peer compiles a program beforehand, as one unit and with its safety checks on; for Chez, that
//! is `optimize-level` 2. The program's `import` is replaced by definitions of the common R7RS names
//! that the peer lacks. Each system's start-up time is subtracted from its run times, and a peer that
//! runs out of time is given that time. The benchmark fails if an output differs.
//!
//! A `.sps` file is an R6RS program, which Chez alone takes: as it is, and with its libraries.

#[path = "../support/mod.rs"]
mod support;
mod system;

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Stdio;

use anyhow::{Context, Result, ensure};
use clap::Parser;
use tempfile::TempDir;

use support::Workload;
use support::meter::{Meter, TimedOut, Usage};
use support::table::Table;
use support::units::{Unit, geometric_mean, ratio, show_ratio};
use system::System;

/// Start-up is brief and noisy, so it takes more runs than a program does.
const START_UP_RUNS: usize = 11;

/// Compare hrac's run time, compile time and peak RSS with other Scheme compilers'
#[derive(Parser)]
struct CommandLine {
    #[command(flatten)]
    workload: Workload,
    /// The compilers to compare with
    #[arg(long, value_delimiter = ',', default_value = "chez,gambit")]
    peers: Vec<System>,
    /// Definitions that the peers lack, given to each program that mentions them
    #[arg(long, value_name = "FILE")]
    prelude: Option<PathBuf>,
    /// Where the libraries of R6RS programs are
    #[arg(short = 'I', value_name = "DIR")]
    libraries: Vec<PathBuf>,
    /// How long one compilation or run may take
    #[arg(long, value_name = "SECONDS", default_value_t = 300)]
    timeout: u32,
}

fn main() -> Result<()> {
    let settings = CommandLine::parse();
    let bench = Bench {
        meter: Meter {
            directory: settings.workload.directory.clone(),
            timeout: settings.timeout,
        },
        settings,
    };
    let peers = bench.settings.peers.iter().copied();
    let systems: Vec<System> = [System::Hrac].into_iter().chain(peers).collect();
    let start_ups = systems.iter().map(|&system| bench.start_up(system));
    let start_ups: Vec<u64> = start_ups.collect::<Result<_>>()?;

    let mut rows = Vec::new();
    for program in bench.settings.workload.programs()? {
        eprintln!("measuring {}", support::name(&program));
        let entries = bench
            .measure(&program, &systems)
            .into_iter()
            .zip(&systems)
            .zip(&start_ups);
        let costs = entries.map(|((entry, system), &start_up)| {
            let complain =
                |error: &_| eprintln!("{system} fails on {}: {error:#}", program.display());
            entry
                .inspect_err(complain)
                .ok()
                .map(|entry| entry.costs(start_up))
        });
        rows.push((support::name(&program), costs.collect::<Vec<_>>()));
    }

    for (index, peer) in systems.iter().enumerate().skip(1) {
        let pairs = rows
            .iter()
            .map(|(name, costs)| (name.as_str(), costs[0].zip(costs[index])));
        println!("{}", table(*peer, pairs));
    }
    for (system, start_up) in systems.iter().zip(start_ups) {
        println!(
            "Start-up of {system}, subtracted from its run times: {}",
            Unit::Nanoseconds.show(start_up)
        );
    }
    for (index, system) in systems.iter().enumerate() {
        let measured = rows.iter().filter_map(|(_, costs)| costs[index]);
        let total = measured.map(|[_, compile_ns, _]| compile_ns).sum();
        println!("All builds of {system}: {}", Unit::Nanoseconds.show(total));
    }
    let failures = rows
        .iter()
        .flat_map(|(_, costs)| costs)
        .filter(|costs| costs.is_none())
        .count();
    ensure!(failures == 0, "{failures} of the measurements failed");
    Ok(())
}

/// Run time, compile time and peak RSS.
type Costs = [u64; 3];

const COSTS: [(&str, Unit); 3] = [
    ("time", Unit::Nanoseconds),
    ("compile", Unit::Nanoseconds),
    ("RSS", Unit::Bytes),
];

struct Bench {
    settings: CommandLine,
    meter: Meter,
}

/// One program under one system.
struct Entry {
    system: System,
    directory: TempDir,
    compile_ns: u64,
    runs: Vec<Usage>,
    /// Whether it is a peer's, and was ended. Its time is then a lower bound.
    has_timed_out: bool,
}

impl Bench {
    /// The run time of a program that does nothing.
    fn start_up(&self, system: System) -> Result<u64> {
        let directory = TempDir::new()?;
        let program = directory.path().join("nothing.scm");
        fs::write(&program, "(define nothing 0)")?;
        let entry = self.compile(system, &program);
        let mut entry =
            entry.with_context(|| format!("{system} does not work; is it installed?"))?;
        for _ in 0..START_UP_RUNS {
            self.run(&mut entry, Stdio::null())?;
        }
        Ok(entry.costs(0)[0])
    }

    /// The systems take turns, so that a change in the machine's load falls on all alike.
    fn measure(&self, program: &Path, systems: &[System]) -> Vec<Result<Entry>> {
        let mut entries: Vec<_> = systems
            .iter()
            .map(|&system| self.compile(system, program))
            .collect();
        let mut first = None;
        for _ in 0..self.settings.workload.runs {
            let again = entries.into_iter().map(|entry| {
                let mut entry = entry?;
                let Some(lines) = self.run(&mut entry, self.settings.workload.input(program)?)?
                else {
                    return Ok(entry);
                };
                let (system, expected) = first.get_or_insert_with(|| (entry.system, lines.clone()));
                let agreeing = expected
                    .iter()
                    .zip(&lines)
                    .take_while(|(one, other)| one == other)
                    .count();
                let [expected, found] = [&*expected, &lines].map(|lines| lines.get(agreeing));
                ensure!(
                    expected == found,
                    "it prints {found:?} where {system} printed {expected:?}"
                );
                Ok(entry)
            });
            entries = again.collect();
        }
        entries
    }

    fn compile(&self, system: System, program: &Path) -> Result<Entry> {
        let directory = TempDir::new()?;
        let prelude = self.settings.prelude.as_deref();
        let program = program.canonicalize()?;
        let command = if program.extension().is_some_and(|it| it == "sps") {
            system.r6rs_compiler(&program, &self.settings.libraries, directory.path())?
        } else {
            system.compiler(&program, prelude, directory.path())?
        };
        let (usage, _) = self.meter.run(&command, Stdio::null())?;
        Ok(Entry {
            system,
            directory,
            compile_ns: usage.nanoseconds,
            runs: Vec::new(),
            has_timed_out: false,
        })
    }

    /// Gives the lines of output that must agree, unless the entry has timed out.
    fn run(&self, entry: &mut Entry, input: Stdio) -> Result<Option<Vec<String>>> {
        if entry.has_timed_out {
            return Ok(None);
        }
        let program = entry.system.program(entry.directory.path());
        let (usage, output) = match self.meter.run(&program, input) {
            Err(error) if error.is::<TimedOut>() && entry.system != System::Hrac => {
                eprintln!(
                    "{}: {error}, which stands as a lower bound of its time",
                    entry.system
                );
                entry.has_timed_out = true;
                entry.runs = vec![Usage {
                    nanoseconds: u64::from(self.meter.timeout) * 1_000_000_000,
                    peak_rss_bytes: 0,
                }];
                return Ok(None);
            }
            outcome => outcome?,
        };
        entry.runs.push(usage);
        let ignored = self.settings.workload.ignore_lines.as_ref();
        let lines = output
            .lines()
            .filter(|line| !ignored.is_some_and(|pattern| pattern.is_match(line)));
        Ok(Some(lines.map(String::from).collect()))
    }
}

impl Entry {
    fn costs(&self, start_up: u64) -> Costs {
        let best = |figure: fn(&Usage) -> u64| self.runs.iter().map(figure).min().unwrap_or(0);
        let time = best(|usage| usage.nanoseconds).saturating_sub(start_up);
        [time, self.compile_ns, best(|usage| usage.peak_rss_bytes)]
    }
}

/// Each row has hrac's costs and the peer's, unless one of them failed.
fn table<'a>(peer: System, rows: impl Iterator<Item = (&'a str, Option<(Costs, Costs)>)>) -> Table {
    let mut table = Table::default();
    let headings =
        COSTS.map(|(cost, _)| [format!("hrac {cost}"), peer.to_string(), "ratio".into()]);
    table.push("", headings.into_iter().flatten());
    let mut ratios: [Vec<f64>; 3] = Default::default();
    for (name, costs) in rows {
        let Some((ours, theirs)) = costs else {
            table.push(name, ["failed".to_owned()]);
            continue;
        };
        let cells = COSTS.iter().enumerate().flat_map(|(index, (_, unit))| {
            // A run no longer than start-up is too short to have a ratio.
            let ratio = ratio(ours[index], theirs[index]).filter(|&ratio| ratio > 0.0);
            ratios[index].extend(ratio);
            [
                unit.show(ours[index]),
                unit.show(theirs[index]),
                show_ratio(ratio),
            ]
        });
        table.push(name, cells);
    }
    let mut summarise = |label, summary: fn(&[f64]) -> Option<f64>| {
        let cells = ratios
            .iter()
            .map(|ratios| [String::new(), String::new(), show_ratio(summary(ratios))]);
        table.push(label, cells.flatten());
    };
    summarise("geometric mean", |ratios| {
        geometric_mean(ratios.iter().copied())
    });
    summarise("worst", |ratios| ratios.iter().copied().reduce(f64::max));
    table
}
