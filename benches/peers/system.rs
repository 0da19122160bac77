//! How each Scheme system compiles and runs a program. All of them keep their safety checks.

use std::fmt;
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Context, Result, bail, ensure};
use clap::ValueEnum;

use crate::support::HRAC;

/// What the compiled program is called in its directory.
const COMPILED: &str = "program";

const GUILE_COMPILE: &str =
    "(compile-file (cadr (command-line)) #:output-file (caddr (command-line)))";
const GUILE_RUN: &str = "(load-compiled (cadr (command-line)))";

#[derive(Clone, Copy, PartialEq, ValueEnum)]
pub(crate) enum System {
    #[value(skip)]
    Hrac,
    Chez,
    Gambit,
    Guile,
}

impl System {
    /// The command that compiles `program` into `directory`. What must come before it is done.
    pub(crate) fn compiler(
        self,
        program: &Path,
        prelude: Option<&Path>,
        directory: &Path,
    ) -> Result<Command> {
        let source = match self {
            System::Hrac => program.to_owned(),
            _ => self.adapt(program, prelude, directory)?,
        };
        let compiled = directory.join(COMPILED);
        let mut command = Command::new(self.command());
        match self {
            System::Hrac => command.arg("build").arg(source).arg("-o").arg(compiled),
            System::Chez => command
                .arg("--script")
                .arg(script("chez-compile.ss"))
                .args([source, compiled]),
            System::Gambit => command.args(["-exe", "-o"]).args([compiled, source]),
            System::Guile => command
                .args(["--r7rs", "-c", GUILE_COMPILE])
                .args([source, compiled]),
        };
        Ok(command)
    }

    /// The same for an R6RS program, whose `libraries` are in these directories.
    pub(crate) fn r6rs_compiler(
        self,
        program: &Path,
        libraries: &[PathBuf],
        directory: &Path,
    ) -> Result<Command> {
        let mut command = Command::new(self.command());
        match self {
            System::Hrac => command
                .arg("build")
                .arg(program)
                .args(libraries.iter().flat_map(|it| [Path::new("-I"), it]))
                .arg("-o")
                .arg(directory.join(COMPILED)),
            System::Chez => command
                .arg("--script")
                .arg(script("chez-compile-r6rs.ss"))
                .args([program, &directory.join(COMPILED)])
                .args(libraries),
            System::Gambit | System::Guile => bail!("only Chez is given R6RS programs"),
        };
        Ok(command)
    }

    /// The command that runs the program that was compiled into `directory`.
    pub(crate) fn program(self, directory: &Path) -> Command {
        let compiled = directory.join(COMPILED);
        let flags: &[&str] = match self {
            System::Hrac | System::Gambit => return Command::new(compiled),
            System::Chez => &["--program"],
            System::Guile => &["--r7rs", "-c", GUILE_RUN],
        };
        let mut command = Command::new(self.command());
        command.args(flags).arg(compiled);
        command
    }

    fn command(self) -> &'static str {
        match self {
            System::Hrac => HRAC,
            System::Chez => "scheme",
            System::Gambit => "gsc",
            System::Guile => "guile",
        }
    }

    /// Writes the program as this peer wants it, and gives the new file.
    fn adapt(self, program: &Path, prelude: Option<&Path>, directory: &Path) -> Result<PathBuf> {
        let adapted = directory.join("adapted.scm");
        let mut command = Command::new(System::Chez.command());
        command
            .arg("--script")
            .arg(script("adapt.ss"))
            .arg(self.to_string())
            .args([program, &adapted]);
        command.args(prelude);
        if self != System::Guile {
            command.args([script(&format!("{self}-r7rs.ss")), script("r7rs.ss")]);
        }
        let outcome = command
            .output()
            .context("cannot run Chez Scheme's `scheme`")?;
        ensure!(
            outcome.status.success(),
            "{}",
            String::from_utf8_lossy(&outcome.stderr).trim_end()
        );
        Ok(adapted)
    }
}

impl fmt::Display for System {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(match self {
            System::Hrac => "hrac",
            System::Chez => "chez",
            System::Gambit => "gambit",
            System::Guile => "guile",
        })
    }
}

fn script(name: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR"))
        .join("benches/peers")
        .join(name)
}
