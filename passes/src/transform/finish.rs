//! The last step before code generation.

use hrac_ir::{Module, Stage};

use crate::manager::{Context, Pass};

/// Marks the module as ready for code generation.
pub(crate) const FINISH: Pass = Pass {
    name: "finish",
    summary: "Mark the module as ready for code generation",
    stage: Stage::Heap,
    run,
};

fn run(module: &mut Module, context: &mut Context) {
    module.stage = Stage::Final;
    context.preserve_analyses();
}
