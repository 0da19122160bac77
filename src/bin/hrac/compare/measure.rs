//! Builds one program in every mode, and runs it.
//!
//! There are three kinds of run. *Timed* ones have the default settings, and take turns so that a
//! change in the machine's load falls on all modes alike. A *sampled* one collects at regular
//! intervals, which shows the live heap. A *profiled* one also records each object's last use.
//! No two run at once, since a program may write files.

use std::array;
use std::collections::BTreeMap;
use std::path::Path;
use std::process::Stdio;

use hrac::Options;
use hrac::ir::{Module, Stage};
use hrac::passes::Mode;
use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};

use super::Method;
use super::comparison::{Comparison, DeadSite, Measurement, ratios};
use super::input::Input;
use super::nulls;
use super::outcome::Outcome;
use crate::executable::{Executable, MemoryFile, exit_status, tether};
use crate::failure::{Failure, Result, tell};
use crate::flags::{MODES, mode_name};
use crate::statistics::{self, Metric, Sample, Site, Statistics};
use crate::units::ratio;

const SAMPLING_VARIABLE: &str = "HRAC_GC_EVERY";
const SMALLEST_OBJECT_BYTES: u64 = 16;
const MOST_DEAD_SITES: usize = 10;

pub(super) fn measure(
    file: &Path,
    module: &Module,
    options: &Options,
    method: &Method,
    input: &mut Input,
) -> Result<Comparison> {
    let progress = progress_bar(file, method.runs);
    let mut runner = Runner {
        file,
        method,
        input,
        progress,
        first: None,
    };
    let builds = MODES.map(|mode| Options {
        mode,
        ..options.clone()
    });
    let builds = try_each(builds, |options| runner.build(module, options))?;

    let mut timed: [Vec<Statistics>; 3] = Default::default();
    for _ in 0..method.runs {
        for (build, runs) in builds.iter().zip(&mut timed) {
            runs.push(runner.run("timing", build.options.mode, &build.executable, None)?);
        }
    }
    // A mode that allocates less must not have fewer chances to meet its peak.
    let every = timed.each_ref().map(|runs| {
        let allocated = runs[0].figures[&Metric::Allocated];
        (allocated / u64::from(method.samples)).max(SMALLEST_OBJECT_BYTES)
    });
    let sampled = try_each([0, 1, 2], |index| {
        runner.run(
            "sampling",
            MODES[index],
            &builds[index].executable,
            Some(every[index]),
        )
    })?;
    // The limit is that of the program as written, from which no allocation has been removed.
    let limit = runner
        .profile(&builds[0], every[0])?
        .profile
        .unwrap_or_default();
    let mut dead_sites = Some(dead_sites(runner.profile(&builds[2], every[2])?, every[2]));

    let figures: [_; 3] = array::from_fn(|index| figures(&timed[index], &sampled[index]));
    let modes = array::from_fn(|index| Measurement {
        name: mode_name(MODES[index]),
        figures: figures[index].clone(),
        ratio_to_off: ratios(&figures[index], &figures[0]),
        ratio_to_limit: ratio(figures[index][&Metric::PeakLive], limit.limit_bytes),
        nulls_inserted: builds[index].nulls_inserted,
        nulls: nulls::find(&builds[index].module),
        gc_every_bytes: every[index],
        curve: live_curve(&sampled[index]),
        history: std::mem::take(&mut median_run(&mut timed[index]).history),
        dead_sites: dead_sites.take_if(|_| MODES[index] == Mode::Guided),
    });
    Ok(Comparison {
        file: file.display().to_string(),
        status: runner.finish(),
        runs: method.runs,
        samples: method.samples,
        limit_bytes: limit.limit_bytes,
        limit_curve: limit.curve,
        modes,
    })
}

/// Refuses IR that has been through the pipeline, whose mode is settled.
pub(super) fn check_comparable(file: &Path, module: &Module) -> Result<()> {
    if module.stage == Stage::Final {
        let message = format!("{} is already compiled in one mode", file.display());
        return Err(
            Failure::new(message).with_help("compare its source, or IR of an earlier stage")
        );
    }
    Ok(())
}

/// The program in one mode.
struct Build {
    options: Options,
    module: Module,
    nulls_inserted: usize,
    executable: Executable,
}

/// Builds and runs, shows progress, and checks that every run agrees with the first.
struct Runner<'a> {
    file: &'a Path,
    method: &'a Method,
    input: &'a mut Input,
    progress: ProgressBar,
    first: Option<Outcome>,
}

impl Runner<'_> {
    fn build(&self, module: &Module, mut options: Options) -> Result<Build> {
        let name = mode_name(options.mode);
        self.progress.set_message(format!("compiling {name}"));
        if let Some(directory) = &mut options.instruments.tree_dir {
            directory.push(name);
        }
        let mut module = module.clone();
        let report = hrac::compile(&mut module, &options)?;
        let executable = Executable::new(&module, &options)?;
        self.progress.inc(1);
        Ok(Build {
            nulls_inserted: report.counter("nulls inserted"),
            options,
            module,
            executable,
        })
    }

    fn profile(&mut self, build: &Build, every: u64) -> Result<Statistics> {
        let options = Options {
            profile: true,
            ..build.options.clone()
        };
        let executable = Executable::new(&build.module, &options)?;
        self.run("profiling", options.mode, &executable, Some(every))
    }

    fn run(
        &mut self,
        activity: &str,
        mode: Mode,
        executable: &Executable,
        every: Option<u64>,
    ) -> Result<Statistics> {
        self.progress
            .set_message(format!("{activity} {}", mode_name(mode)));
        let [output, errors, json] = try_each([(); 3], |()| MemoryFile::new())?;
        let mut command = executable.command(self.file, &self.method.arguments);
        command
            .stdin(Stdio::piped())
            .stdout(output.stream()?)
            .stderr(errors.stream()?);
        command.env(statistics::VARIABLE, json.path());
        match every {
            Some(bytes) => command.env(SAMPLING_VARIABLE, bytes.to_string()),
            None => command.env_remove(SAMPLING_VARIABLE),
        };
        let mut child = tether(&mut command)
            .spawn()
            .map_err(Failure::cannot("run the program"))?;
        let fed = self
            .input
            .feed(child.stdin.take().expect("the input is piped"));
        let status = child
            .wait()
            .map_err(Failure::cannot("wait for the program"))?;
        fed.map_err(Failure::cannot("read standard input"))?;
        self.progress.inc(1);

        let (output, errors, json) = (output.contents()?, errors.contents()?, json.contents()?);
        if json.is_empty() {
            let (file, mode) = (self.file.display(), mode_name(mode));
            let errors = String::from_utf8_lossy(&errors);
            let message = format!("{file} gave no statistics in mode {mode} ({status})\n{errors}");
            return Err(Failure::new(message.trim_end()));
        }
        self.check(
            mode,
            Outcome {
                status: exit_status(status),
                output,
                errors,
            },
        )?;
        Statistics::parse(&json)
    }

    fn check(&mut self, mode: Mode, outcome: Outcome) -> Result<()> {
        let Some(first) = &self.first else {
            self.first = Some(outcome);
            return Ok(());
        };
        let Some(difference) = first.difference(&outcome, self.method.ignore_lines.as_ref()) else {
            return Ok(());
        };
        let [expected, found] = difference.sides;
        let message = format!(
            "the outputs of {} differ, in {}\n{:>6}: {expected}\n{:>6}: {found}",
            self.file.display(),
            difference.place,
            mode_name(MODES[0]),
            mode_name(mode),
        );
        Err(Failure::new(message).with_help(
            "if the program prints something that varies, such as a time, use --ignore-lines;\n\
             otherwise `hrac run --checked` shows whether it used a null",
        ))
    }

    /// Gives the exit status of the runs, and says why if that is not zero.
    fn finish(self) -> u8 {
        drop(self.progress);
        let Outcome { status, errors, .. } = self.first.expect("there is at least one run");
        if status != 0 {
            let (file, errors) = (self.file.display(), String::from_utf8_lossy(&errors));
            tell(&format!(
                "warning: {file} ends with status {status} in every mode\n{errors}"
            ));
        }
        status
    }
}

/// It is drawn only if standard error is a terminal.
fn progress_bar(file: &Path, runs: u32) -> ProgressBar {
    // Each mode is built, timed and sampled, and two are profiled.
    let steps = MODES.len() as u64 * (u64::from(runs) + 2) + 2;
    let style = ProgressStyle::with_template("{prefix} [{bar:24}] {wide_msg}");
    ProgressBar::new(steps)
        .with_style(style.expect("the template is valid").progress_chars("=> "))
        .with_prefix(file.display().to_string())
        .with_finish(ProgressFinish::AndClear)
}

fn figures(timed: &[Statistics], sampled: &Statistics) -> BTreeMap<Metric, u64> {
    let median = |metric| {
        let mut amounts: Vec<u64> = timed.iter().map(|run| run.figures[&metric]).collect();
        *amounts.select_nth_unstable(timed.len() / 2).1
    };
    let mut figures = BTreeMap::from(Metric::ALL.map(|metric| (metric, median(metric))));
    figures.insert(Metric::PeakLive, sampled.figures[&Metric::PeakLive]);
    figures
}

/// The run whose longest pause is the one that is reported.
fn median_run(runs: &mut [Statistics]) -> &mut Statistics {
    runs.select_nth_unstable_by_key(runs.len() / 2, |run| run.figures[&Metric::PauseMax])
        .1
}

fn live_curve(sampled: &Statistics) -> Vec<Sample> {
    let full = sampled.history.iter().filter(|collection| collection.full);
    full.map(|collection| Sample {
        allocated_bytes: collection.allocated_bytes,
        live_bytes: collection.live_bytes,
    })
    .collect()
}

/// Any object may wait `every` bytes for the next collection, so only the time past that counts.
fn dead_sites(profiled: Statistics, every: u64) -> Vec<DeadSite> {
    let allocated = profiled.figures[&Metric::Allocated].max(1) as f64;
    let negligible = profiled.figures[&Metric::PeakLive] / 1000;
    let sites = profiled.profile.unwrap_or_default().sites.into_iter();
    let waiting = |site: &Site| site.allocated_bytes as f64 * every as f64;
    let sites = sites.map(|site| DeadSite {
        mean_dead_bytes: ((site.dead_byte_time - waiting(&site)) / allocated) as u64,
        site,
    });
    let mut sites: Vec<DeadSite> = sites
        .filter(|site| site.mean_dead_bytes > negligible)
        .collect();
    sites.sort_by_key(|site| std::cmp::Reverse(site.mean_dead_bytes));
    sites.truncate(MOST_DEAD_SITES);
    sites
}

fn try_each<T, U>([a, b, c]: [T; 3], mut work: impl FnMut(T) -> Result<U>) -> Result<[U; 3]> {
    Ok([work(a)?, work(b)?, work(c)?])
}
