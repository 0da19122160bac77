//! Runs passes in order, with instruments around them.
//!
//! Dumping, timing and verifying happen here, so that no pass has to. Every run verifies the
//! module that goes in and the one that comes out. If a pass panics or breaks the IR, the error
//! names it, and a reproducer is written.

mod change_limit;
mod context;
mod cutoffs;
mod dumps;
mod error;
mod instruments;
mod parallel;
mod pass;
mod registry;
mod report;
mod reproducer;

use std::io::Write;
use std::panic::{self, AssertUnwindSafe};
use std::time::Instant;

use hrac_ir::{Function, Module, Stage};

pub(crate) use context::ReplacedField;
pub use context::{Analysis, Context};
pub(crate) use cutoffs::{Cutoff, Cutoffs};
pub use error::Error;
pub use instruments::Instruments;
pub use pass::{AnyPass, ModulePass, Pass, PassOption};
pub use registry::{Pipeline, Registry, parse_pipeline};
pub use report::Report;
pub use reproducer::{recorded_budgets, recorded_pipeline};

use crate::Budgets;
use crate::rewrite::{OpHooks, Pattern, verify};
use change_limit::ChangeLimit;
use dumps::Dumps;

/// A pipeline that is ready to run.
#[derive(Clone, Debug)]
pub struct PassManager {
    pipeline: Pipeline,
    instruments: Instruments,
    budgets: Budgets,
    patterns: Vec<Pattern>,
    ops: Vec<OpHooks>,
}

impl PassManager {
    /// Fails if `instruments` names a pass that is neither `known` nor in the pipeline.
    pub fn among(
        known: Registry,
        pipeline: Pipeline,
        instruments: Instruments,
    ) -> Result<PassManager, Error> {
        let known = pipeline.0.iter().cloned().fold(known, Registry::with_pass);
        for name in instruments.named_passes() {
            known.find(name)?;
        }
        Ok(PassManager {
            pipeline,
            instruments,
            budgets: Budgets::default(),
            patterns: Vec::new(),
            ops: Vec::new(),
        })
    }

    /// The same pipeline, in which `simplify` also applies `patterns`.
    pub fn with_patterns(self, patterns: Vec<Pattern>) -> PassManager {
        PassManager { patterns, ..self }
    }

    /// The same pipeline, which verifies, folds and lowers custom ops with these hooks.
    pub fn with_ops(self, ops: Vec<OpHooks>) -> PassManager {
        PassManager { ops, ..self }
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
        self.run_observed(module, log, &mut |_, _| {})
    }

    /// As [`PassManager::run`], and calls `observe` with the name and the result of each pass.
    pub fn run_observed(
        &self,
        module: &mut Module,
        log: &mut dyn Write,
        observe: &mut dyn FnMut(&str, &Module),
    ) -> Result<Report, Error> {
        let instruments = &self.instruments;
        if instruments.dump_pipeline {
            emit(log, &format!("--passes={}\n", self.pipeline));
        }
        let mut report = Report::default();
        let verified = report.time_verifier(|| verify(module, &self.ops));
        verified.map_err(Error::InvalidInput)?;
        let warnings =
            instruments.unknown_functions(module) + &instruments.unscheduled_passes(&self.pipeline);
        if !self.pipeline.0.is_empty() {
            // Passes may expect definitions before uses, which people who write IR need not give.
            module.functions.values_mut().for_each(Function::compact);
            // One copy is all that a reproducer costs until a pass fails.
            let input = module.clone();
            let mut context = self.context();
            let ran = self.run_passes(module, &mut context, log, observe, &mut report);
            emit(log, &context.change_limit.summary().unwrap_or_default());
            ran.map_err(|stop| match stop {
                Stop::Error(error) => error,
                Stop::Failed(failure) => reproducer::blame(input, self, failure),
            })?;
        }
        if instruments.statistics {
            emit(log, &report.statistics());
        }
        if instruments.timing {
            emit(log, &report.timing());
        }
        emit(log, &warnings);
        Ok(report)
    }

    fn context(&self) -> Context {
        let folds = self.ops.iter().filter_map(|it| it.fold);
        let patterns = folds.chain(self.patterns.iter().copied());
        let mut context = Context::new(self.budgets, patterns.collect());
        context.ops = self.ops.clone();
        context.change_limit = ChangeLimit::new(self.instruments.change_limit);
        context
    }

    fn check_result(&self, module: &Module) -> Result<(), String> {
        verify(module, &self.ops).map_err(|fault| format!("broke the IR: {fault}"))
    }

    fn run_passes(
        &self,
        module: &mut Module,
        context: &mut Context,
        log: &mut dyn Write,
        observe: &mut dyn FnMut(&str, &Module),
        report: &mut Report,
    ) -> Result<(), Stop> {
        let mut dumps = Dumps::new(&self.instruments, self.pipeline.0.len(), log);
        for (index, pass) in self.pipeline.0.iter().enumerate() {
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
            dumps.before(index, pass.name, module)?;
            let start = Instant::now();
            let preserved = run_pass(pass, module, context).map_err(failed)?;
            context.change_limit.end_pass(pass.name, module);
            report.add_pass(pass.name, start.elapsed(), context.take_work());
            if let Some((site, message)) = context.error.take() {
                let position = module.sites.get(site).and_then(|it| it.position.clone());
                let pass = pass.name;
                return Err(Error::Refused {
                    pass,
                    position,
                    message,
                }
                .into());
            }
            // Guides hold only for the code that they were computed from.
            if stage == Stage::Final && pass.stage < stage && !preserved {
                return Err(wrong_stage.into());
            }
            dumps.after(index, pass.name, module)?;
            observe(pass.name, module);
            if self.instruments.verify_each || index + 1 == self.pipeline.0.len() {
                let verified = report.time_verifier(|| self.check_result(module));
                verified.map_err(failed)?;
            }
        }
        Ok(())
    }
}

/// Why a pipeline ended early.
enum Stop {
    Error(Error),
    Failed(Failure),
}

impl From<Error> for Stop {
    fn from(error: Error) -> Stop {
        Stop::Error(error)
    }
}

/// A fault of the compiler, and the place in the pipeline at which it showed.
struct Failure {
    index: usize,
    problem: String,
}

/// Gives whether the pass left the code as it was, or else how it panicked.
fn run_pass(pass: &AnyPass, module: &mut Module, context: &mut Context) -> Result<bool, String> {
    // Neither the module nor the context is relied on after a panic.
    let ran = panic::catch_unwind(AssertUnwindSafe(|| pass.body.clone().run(module, context)));
    ran.map(|()| context.finish_pass()).map_err(|payload| {
        let formatted = payload.downcast_ref::<String>().map(String::as_str);
        let message = formatted.or(payload.downcast_ref::<&str>().copied());
        format!("panicked: {}", message.unwrap_or("no message"))
    })
}

fn emit(log: &mut dyn Write, text: &str) {
    // Whoever stops reading a dump, as `head` does, still wants the build.
    let _ = log.write_all(text.as_bytes());
}
