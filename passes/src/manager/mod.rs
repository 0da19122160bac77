//! Runs passes in order, with instruments around them.
//!
//! Dumping, timing and verifying happen here, so that no pass has to. Every run verifies the
//! module that goes in and the one that comes out. If a pass panics or breaks the IR, the error
//! names it, and a reproducer is written.

mod dumps;
mod error;
mod instruments;
mod pipeline_text;
mod report;
mod reproducer;

use std::io::Write;
use std::panic::{self, AssertUnwindSafe};
use std::time::Instant;

use hrac_ir::{Module, Stage, verify};

pub use error::Error;
pub use instruments::Instruments;
pub use pipeline_text::{parse_pipeline, recorded_budgets, recorded_pipeline};
pub use report::Report;

use crate::{Budgets, Context, Pass, all_passes};
use dumps::Dumps;
use pipeline_text::{find_pass, pipeline_text};

/// A pipeline that is ready to run.
#[derive(Clone, Debug)]
pub struct PassManager {
    passes: Vec<Pass>,
    instruments: Instruments,
    budgets: Budgets,
}

impl PassManager {
    /// Fails if `instruments` names a pass that is neither built in nor one of `passes`.
    pub fn new(passes: Vec<Pass>, instruments: Instruments) -> Result<PassManager, Error> {
        let known = [&all_passes()[..], &passes].concat();
        for name in (instruments.print_before.iter()).chain(&instruments.print_after) {
            find_pass(name, &known)?;
        }
        Ok(PassManager {
            passes,
            instruments,
            budgets: Budgets::default(),
        })
    }

    /// The same pipeline, with other than the default budgets.
    pub fn with_budgets(self, budgets: Budgets) -> PassManager {
        PassManager { budgets, ..self }
    }

    /// Runs the passes on `module`, and writes what the instruments ask for to `log`.
    ///
    /// A log that cannot be written does not stop the run. After an error, `module` is in no
    /// particular state.
    pub fn run(&self, module: &mut Module, log: &mut dyn Write) -> Result<Report, Error> {
        let instruments = &self.instruments;
        if instruments.dump_pipeline {
            emit(log, &format!("--passes={}\n", pipeline_text(&self.passes)));
        }
        let mut report = Report::default();
        let verified = report.time_verifier(|| verify(module));
        verified.map_err(Error::InvalidInput)?;
        if !self.passes.is_empty() {
            // Passes may expect definitions before uses, which people who write IR need not give.
            (module.functions.values_mut()).for_each(|function| function.compact());
            // One copy is all that a reproducer costs until a pass fails.
            let input = module.clone();
            let ran = self.run_passes(module, log, &mut report);
            ran.map_err(|stop| match stop {
                Stop::Refused(error) => error,
                Stop::Failed(failure) => reproducer::blame(input, self, failure),
            })?;
        }
        if instruments.statistics {
            emit(log, &report.statistics());
        }
        if instruments.timing {
            emit(log, &report.timing());
        }
        Ok(report)
    }

    fn run_passes(
        &self,
        module: &mut Module,
        log: &mut dyn Write,
        report: &mut Report,
    ) -> Result<(), Stop> {
        let mut context = Context::new(self.budgets);
        let mut dumps = Dumps::new(&self.instruments, self.passes.len(), log);
        for (index, pass) in self.passes.iter().enumerate() {
            let failed = |problem| Stop::Failed(Failure { index, problem });
            let stage = module.stage;
            let wrong_stage = Error::WrongStage {
                pass: pass.name,
                needs: pass.stage,
                found: stage,
            };
            if stage < pass.stage {
                return Err(wrong_stage.into());
            }
            dumps.before(index, pass, module)?;
            let start = Instant::now();
            let preserved = run_pass(pass, module, &mut context).map_err(failed)?;
            report.add_pass(pass.name, start.elapsed(), context.take_work());
            // Guides hold only for the code that they were computed from.
            if stage == Stage::Final && pass.stage < stage && !preserved {
                return Err(wrong_stage.into());
            }
            dumps.after(index, pass, module)?;
            if self.instruments.verify_each || index + 1 == self.passes.len() {
                (report.time_verifier(|| check_result(module))).map_err(failed)?;
            }
        }
        Ok(())
    }
}

/// Why a pipeline ended early.
enum Stop {
    Refused(Error),
    Failed(Failure),
}

impl From<Error> for Stop {
    fn from(error: Error) -> Stop {
        Stop::Refused(error)
    }
}

/// A fault of the compiler, and the place in the pipeline at which it showed.
struct Failure {
    index: usize,
    problem: String,
}

/// Gives whether the pass left the code as it was, or else how it panicked.
fn run_pass(pass: &Pass, module: &mut Module, context: &mut Context) -> Result<bool, String> {
    // Neither the module nor the context is relied on after a panic.
    let ran = panic::catch_unwind(AssertUnwindSafe(|| (pass.run)(module, context)));
    ran.map(|()| context.finish_pass()).map_err(|payload| {
        let formatted = payload.downcast_ref::<String>().map(String::as_str);
        let message = formatted.or(payload.downcast_ref::<&str>().copied());
        format!("panicked: {}", message.unwrap_or("no message"))
    })
}

fn check_result(module: &Module) -> Result<(), String> {
    verify(module).map_err(|fault| format!("broke the IR: {fault}"))
}

fn emit(log: &mut dyn Write, text: &str) {
    // Whoever stops reading a dump, as `head` does, still wants the build.
    let _ = log.write_all(text.as_bytes());
}
