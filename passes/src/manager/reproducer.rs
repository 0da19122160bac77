//! Finds the pass that is to blame for a failure, and writes a file that repeats it.
//!
//! An ordinary run keeps only its input and verifies only at the end, so the pass at which a
//! failure shows may be the victim of an earlier one. Passes are deterministic: running them
//! again, with the verifier after each, finds the first that went wrong.

use std::fs;

use hrac_ir::Module;

use super::pipeline_text::reproducer_header;
use super::{Error, Failure, PassManager, check_result, run_pass};
use crate::{Budgets, Context, Pass};

/// The error for a `failure` of the passes of `manager`, which started from `input`.
pub(super) fn blame(input: Module, manager: &PassManager, failure: Failure) -> Error {
    let (passes, budgets) = (&manager.passes, manager.budgets);
    let (Failure { index, mut problem }, start) = replay(input, passes, budgets, failure);
    let mut reproducer = manager.instruments.reproducer.clone();
    if let Some(path) = &reproducer {
        let text = format!(
            "{}; `{}` {}\n{}",
            reproducer_header(&passes[start.index..=index], budgets),
            passes[index].name,
            problem.replace('\n', "\n; "),
            start.module,
        );
        if let Err(cause) = fs::write(path, text) {
            problem += &format!("\ncannot write the reproducer {}: {cause}", path.display());
            reproducer = None;
        }
    }
    Error::PassFailed {
        pass: passes[index].name,
        problem,
        reproducer,
    }
}

/// The module before the pass at `index`.
struct Snapshot {
    index: usize,
    module: Module,
}

/// The first failure, which is `known` or comes before it, and the last state that leads to it.
fn replay(
    mut module: Module,
    passes: &[Pass],
    budgets: Budgets,
    known: Failure,
) -> (Failure, Snapshot) {
    let snapshot = |index, module: &Module| Snapshot {
        index,
        module: module.clone(),
    };
    let mut context = Context::new(budgets);
    let mut start = snapshot(0, &module);
    for (index, pass) in passes[..known.index].iter().enumerate() {
        let ran = run_pass(pass, &mut module, &mut context).and_then(|_| check_result(&module));
        if let Err(problem) = ran {
            return (Failure { index, problem }, start);
        }
        // A cached analysis may be the cause, and the text would not hold it.
        if !context.has_analyses() {
            start = snapshot(index + 1, &module);
        }
    }
    (known, start)
}
