//! Why a pipeline fails.

use std::io;
use std::path::PathBuf;

use hrac_ir::{Diagnostic, Position, Stage};

/// Why a pipeline did not run to its end. Each message is complete.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// No pass has the name.
    #[error("there is no pass `{name}`; the passes are {}", known.join(", "))]
    UnknownPass {
        /// The name that was given.
        name: String,
        /// The names that there are.
        known: Vec<&'static str>,
    },
    /// The text of a pipeline gives a pass options that it does not take.
    #[error("bad options for the pass `{pass}`: {problem}")]
    BadOption {
        /// The name of the pass.
        pass: &'static str,
        /// What is wrong with them.
        problem: String,
    },
    /// A pass refused the program, through [`Context::error`](crate::Context::error).
    #[error("{}{message}", position.as_ref().map_or(String::new(), |at| format!("{at}: ")))]
    Refused {
        /// The name of the pass.
        pass: &'static str,
        /// The place in the source, if the site has one.
        position: Option<Position>,
        /// What the pass said.
        message: String,
    },
    /// A pass came before the stage that it needs, or changed a finished module.
    #[error(
        "the pass `{pass}` works at the {needs} stage, but the module is at the {found} stage: {}",
        advice(*needs, *found)
    )]
    WrongStage {
        /// The name of the pass.
        pass: &'static str,
        /// The stage that it asks for.
        needs: Stage,
        /// The stage of the module.
        found: Stage,
    },
    /// The module was malformed before any pass ran.
    #[error("the IR is malformed before any pass has run: {0}")]
    InvalidInput(Diagnostic),
    /// A pass panicked, or left a module that the verifier refuses.
    #[error("the pass `{pass}` {problem}{}", replay(reproducer.as_ref()))]
    PassFailed {
        /// The name of the pass.
        pass: &'static str,
        /// What it did.
        problem: String,
        /// The file that `hrac opt` replays, if one was asked for and could be written.
        reproducer: Option<PathBuf>,
    },
    /// A dump could not be written to its file.
    #[error("cannot write {}: {cause}", path.display())]
    Dump {
        /// The file or the directory.
        path: PathBuf,
        /// What the system said.
        cause: io::Error,
    },
}

fn advice(needs: Stage, found: Stage) -> &'static str {
    match (needs, found) {
        (_, Stage::Final) => "a finished module cannot be changed, so run it earlier",
        (Stage::Final, _) => "run `finish` before it",
        _ => "run `lower-to-heap` before it",
    }
}

fn replay(reproducer: Option<&PathBuf>) -> String {
    let command = |path: &PathBuf| format!("\nto repeat this, run: hrac opt {}", path.display());
    reproducer.map(command).unwrap_or_default()
}
