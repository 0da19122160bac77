//! Compiles one module in several ways, running only once the passes that they start with alike.

use hrac::ir::Module;
use hrac::passes::Pass;
use hrac::{Error, Options};

pub(crate) struct Compiler {
    input: Module,
    /// The module after some first passes, and those passes.
    checkpoint: (Module, Vec<Pass>),
}

impl Compiler {
    pub(crate) fn new(input: Module) -> Compiler {
        let checkpoint = (input.clone(), Vec::new());
        Compiler { input, checkpoint }
    }

    /// Does what [`hrac::compile`] does, and keeps the work that the `next` build can start from.
    pub(crate) fn compile(
        &mut self,
        options: &Options,
        next: Option<&Options>,
    ) -> Result<Module, Error> {
        let pipeline = options.pipeline()?;
        let (module, done) = &mut self.checkpoint;
        if common_length(done, &pipeline) < done.len() {
            (*module, *done) = (self.input.clone(), Vec::new());
        }
        let next = next.map_or(Ok(Vec::new()), Options::pipeline)?;
        // The last pass finishes the module, and may leave analyses for a longer pipeline to use.
        let shared = common_length(&next, &pipeline).min(pipeline.len() - 1);
        if shared > done.len() {
            hrac::run_passes(module, pipeline[done.len()..shared].to_vec(), options)?;
            *done = pipeline[..shared].to_vec();
        }
        let mut module = module.clone();
        hrac::run_passes(&mut module, pipeline[done.len()..].to_vec(), options)?;
        Ok(module)
    }
}

fn common_length(first: &[Pass], second: &[Pass]) -> usize {
    let pairs = first.iter().zip(second);
    pairs.take_while(|(a, b)| a.name == b.name).count()
}
