//! How each Scheme system compiles and runs a program. All of them keep their safety checks.

use std::fmt;
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Context, Result, ensure};
use clap::ValueEnum;

use crate::support::HRAC;

/// What the compiled program is called in its directory.
const COMPILED: &str = "program";

#[derive(Clone, Copy, PartialEq, ValueEnum)]
pub(crate) enum System {
    #[value(skip)]
    Hrac,
    Chez,
    Gambit,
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
        };
        Ok(command)
    }

    /// The command that runs the program that was compiled into `directory`.
    pub(crate) fn program(self, directory: &Path) -> Command {
        if self != System::Chez {
            return Command::new(directory.join(COMPILED));
        }
        let mut command = Command::new(self.command());
        command.arg("--program").arg(directory.join(COMPILED));
        command
    }

    fn command(self) -> &'static str {
        match self {
            System::Hrac => HRAC,
            System::Chez => "scheme",
            System::Gambit => "gsc",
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
        command
            .args(prelude)
            .arg(script(&format!("{self}-r7rs.ss")))
            .arg(script("r7rs.ss"));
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
        })
    }
}

fn script(name: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR"))
        .join("benches/peers")
        .join(name)
}
