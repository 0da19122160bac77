//! `hrac repl`. A compiled program evaluates, and this process edits the lines.

mod evaluator;
mod prompt;

use std::io::{self, IsTerminal};
use std::os::unix::process::CommandExt;
use std::path::Path;
use std::process::ExitCode;
use std::thread;

use clap::Args;
use hrac_frontend::Source;

use self::evaluator::{Evaluator, Outcome};
use self::prompt::Prompt;
use super::executable::Executable;
use super::failure::{Failure, Result, tell};
use super::program::SourceFlags;
use crate::Options;
use crate::passes::Mode;

const EXAMPLES: &str = "\
Examples:
  hrac repl
  echo '(expt 2 100)' | hrac repl

Ctrl-C stops an evaluation. Ctrl-D or (exit) leaves.";

/// Evaluate expressions one at a time
#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub(crate) struct Repl {
    #[command(flatten)]
    source: SourceFlags,
}

impl Repl {
    pub(crate) fn execute(self) -> Result<ExitCode> {
        let mut options = self.source.options();
        // The analyses cannot see into evaluated code, and would only delay the first prompt.
        options.mode = Mode::Off;
        if !io::stdin().is_terminal() {
            let program = compile(&options)?;
            let mut command = program.command("hrac".as_ref(), &[]);
            return Err(Failure::cannot("run the REPL")(command.exec()));
        }
        let mut prompt = Prompt::new()?;
        // The program is compiled while the first expression is typed.
        let compiling = thread::spawn(move || crate::with_compiler_stack(|| compile(&options)));
        let mut entry = prompt.read();
        let program = compiling.join().expect("a panic ends the process")?;
        let mut evaluator = Evaluator::start(&program)?;
        while let Some(text) = entry? {
            match evaluator.evaluate(&text)? {
                Outcome::Done => {}
                Outcome::Exited(status) => return Ok(status.into()),
                Outcome::Died => {
                    tell("note: the evaluator has started again, without your definitions\n");
                    evaluator = Evaluator::start(&program)?;
                }
            }
            prompt.fresh_line();
            entry = prompt.read();
        }
        Ok(evaluator.finish()?.into())
    }
}

fn compile(options: &Options) -> Result<Executable> {
    let path = Path::new("repl.scm");
    let source = Source::new(path, include_bytes!("repl.scm")).map_err(Failure::Error)?;
    let (mut module, _) = crate::load_source(path, source, options)?;
    crate::compile(&mut module, options)?;
    Executable::new(&module, options)
}
