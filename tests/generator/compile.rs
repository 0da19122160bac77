//! Compiles one source in several ways, running only once the passes that they start with alike.

use hrac::ir::Module;
use hrac::passes::manager::Report;
use hrac::passes::{Budgets, Pass};
use hrac::{Error, Options};

use crate::batch::SOURCE_NAME;

pub(crate) struct Compiler {
    source: String,
    /// The front end's module, once a build has needed it.
    input: Option<Module>,
    /// The module after some first passes, those passes, and their budgets.
    checkpoint: Option<(Module, Vec<Pass>, Budgets)>,
}

impl Compiler {
    pub(crate) fn new(source: String) -> Compiler {
        Compiler {
            source,
            input: None,
            checkpoint: None,
        }
    }

    /// Does what [`hrac::compile`] does, and keeps the work that the `next` build can start from.
    /// The reports leave out the passes that an earlier build has run.
    pub(crate) fn compile(
        &mut self,
        options: &Options,
        next: Option<&Options>,
    ) -> Result<(Module, Vec<Report>), Error> {
        let pipeline = options.pipeline()?;
        let input = match &mut self.input {
            Some(input) => input,
            none => none.insert(hrac::load_text(SOURCE_NAME, &self.source)?),
        };
        self.checkpoint.take_if(|(_, done, budgets)| {
            common_length(done, &pipeline) < done.len() || *budgets != options.budgets
        });
        let start = || (input.clone(), Vec::new(), options.budgets);
        let (module, done, _) = self.checkpoint.get_or_insert_with(start);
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
