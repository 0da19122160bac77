//! Local optimisation: what can be seen in one function, given a summary of the rest.
//!
//! No instruction moves, so every load stays behind its check and no value outlives the object
//! that it would have been read from.

mod arithmetic;
mod blocks;
mod constants;
mod fold;
mod memory;
mod rewrite;
mod scalars;
mod thread;

use cranelift_entity::SecondaryMap;
use hrac_ir::{Func, Function, Module, Stage, Value};

pub(super) use arithmetic::{on_doubles, on_fixnums};

use super::facts::Fact;
use super::summary::Summary;
use super::trim::trim;
use crate::{Context, Pass};

/// Folds, numbers values, threads jumps, and removes what is redundant or dead.
pub(crate) const SIMPLIFY: Pass = Pass {
    name: "simplify",
    summary: "Fold constants and branches; remove redundant checks, loads, objects and dead code",
    stage: Stage::Heap,
    run,
};

/// Each round takes linear time, and few functions gain from more than two.
const MAX_ROUNDS: usize = 6;

/// What a caller has proved of the values of a function.
pub(super) type Facts = SecondaryMap<Value, Fact>;

fn run(module: &mut Module, context: &mut Context) {
    let summary = Summary::new(module);
    for func in module.functions.keys() {
        simplify(module, func, &summary, context);
    }
    trim(module, context);
}

/// Simplifies one function of a module.
pub(super) fn simplify(module: &mut Module, func: Func, summary: &Summary, context: &mut Context) {
    module.edit(func, |function, module| {
        function.compact();
        blocks::tidy(function, context);
        let facts = Facts::with_default(Fact::ANY);
        simplify_with(function, facts, module, summary, context);
    });
}

/// Simplifies a function of whose values `facts` are known.
pub(super) fn simplify_with(
    function: &mut Function,
    mut facts: Facts,
    module: &Module,
    summary: &Summary,
    context: &mut Context,
) {
    for _ in 0..MAX_ROUNDS {
        // Values are renumbered below. From then on their types say what is still known.
        let facts = std::mem::replace(&mut facts, Facts::with_default(Fact::ANY));
        let mut again = rewrite::rewrite(function, facts, module, summary, context);
        function.compact();
        context.count("dead values", function.remove_dead_code());
        again |= scalars::replace_objects(function, module, context);
        again |= blocks::tidy(function, context);
        if !again {
            break;
        }
    }
}

/// Removes redundant parameters, and says whether there were any.
fn prune_params(function: &mut Function, context: &mut Context) -> bool {
    let removed = function.remove_redundant_params();
    context.count("redundant parameters", removed);
    removed > 0
}
