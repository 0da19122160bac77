//! Compiles one module in several ways, running only once the passes that they start with alike.

use hrac::ir::Module;
use hrac::passes::manager::Report;
use hrac::passes::{Budgets, Pass};
use hrac::{Error, Options};

pub(crate) struct Compiler {
    input: Module,
    /// The module after some first passes, those passes, and their budgets.
    checkpoint: (Module, Vec<Pass>, Budgets),
}

impl Compiler {
    pub(crate) fn new(input: Module) -> Compiler {
        let checkpoint = (input.clone(), Vec::new(), Budgets::default());
        Compiler { input, checkpoint }
    }

    /// Does what [`hrac::compile`] does, and keeps the work that the `next` build can start from.
    /// The reports leave out the passes that an earlier build has run.
    pub(crate) fn compile(
        &mut self,
        options: &Options,
        next: Option<&Options>,
    ) -> Result<(Module, Vec<Report>), Error> {
        let pipeline = options.pipeline()?;
        let (module, done, budgets) = &mut self.checkpoint;
        if common_length(done, &pipeline) < done.len() || *budgets != options.budgets {
            (*module, *done, *budgets) = (self.input.clone(), Vec::new(), options.budgets);
        }
        let next = next.filter(|next| next.budgets == options.budgets);
        let next = next.map_or(Ok(Vec::new()), Options::pipeline)?;
        // The last pass finishes the module, and may leave analyses for a longer pipeline to use.
        let shared = common_length(&next, &pipeline).min(pipeline.len() - 1);
        let mut reports = Vec::new();
        if shared > done.len() {
            reports.push(hrac::run_passes(
                module,
                pipeline[done.len()..shared].to_vec(),
                options,
            )?);
            *done = pipeline[..shared].to_vec();
        }
        let mut module = module.clone();
        reports.push(hrac::run_passes(
            &mut module,
            pipeline[done.len()..].to_vec(),
            options,
        )?);
        Ok((module, reports))
    }
}

fn common_length(first: &[Pass], second: &[Pass]) -> usize {
    let pairs = first.iter().zip(second);
    pairs.take_while(|(a, b)| a.name == b.name).count()
}
