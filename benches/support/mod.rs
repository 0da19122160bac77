//! What the benchmarks share: the programs to measure, and the command line's own formatting.

#![allow(unused, reason = "each benchmark uses a part, and none runs its tests")]

pub(crate) mod meter;
#[path = "../../src/cli/table.rs"]
pub(crate) mod table;
pub(crate) mod turns;
#[path = "../../src/cli/units.rs"]
pub(crate) mod units;

use std::fs::File;
use std::path::{Path, PathBuf};
use std::process::Stdio;

use anyhow::{Context, Result};
use clap::Args;
use regex_lite::Regex;

/// The compiler, built with the benchmark's profile.
pub(crate) const HRAC: &str = env!("CARGO_BIN_EXE_hrac");

/// The programs, and how to run them.
#[derive(Args)]
pub(crate) struct Workload {
    /// Scheme programs; by default the examples
    #[arg(value_name = "FILE")]
    files: Vec<PathBuf>,
    /// Every program's standard input; by default the NAME.in beside NAME.scm, if there is one
    #[arg(long, value_name = "FILE")]
    input: Option<PathBuf>,
    /// The programs' working directory
    #[arg(long, value_name = "DIR", default_value = ".")]
    pub(crate) directory: PathBuf,
    /// Let the lines of output that match differ, such as those that print a time
    #[arg(long, value_name = "REGEX")]
    pub(crate) ignore_lines: Option<Regex>,
    /// How many runs each figure is taken from
    #[arg(long, value_name = "N", default_value_t = 5, value_parser = clap::value_parser!(u32).range(1..))]
    pub(crate) runs: u32,
    /// Cargo passes this to every benchmark.
    #[arg(long, hide = true)]
    bench: bool,
}

impl Workload {
    pub(crate) fn programs(&self) -> Result<Vec<PathBuf>> {
        if !self.files.is_empty() {
            return Ok(self.files.clone());
        }
        let examples = Path::new(env!("CARGO_MANIFEST_DIR")).join("examples");
        let paths = examples.read_dir()?.map(|entry| Ok(entry?.path()));
        let mut programs: Vec<PathBuf> = paths.collect::<Result<_>>()?;
        programs.retain(|path| path.extension().is_some_and(|extension| extension == "scm"));
        programs.sort();
        Ok(programs)
    }

    pub(crate) fn input(&self, program: &Path) -> Result<Stdio> {
        let beside = Some(program.with_extension("in")).filter(|path| path.exists());
        let Some(path) = self.input.clone().or(beside) else {
            return Ok(Stdio::null());
        };
        let file = File::open(&path).with_context(|| format!("cannot read {}", path.display()))?;
        Ok(file.into())
    }
}

/// What the tables call a program.
pub(crate) fn name(program: &Path) -> String {
    program
        .file_stem()
        .unwrap_or_default()
        .display()
        .to_string()
}
