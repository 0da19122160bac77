//! Local optimisation: what can be seen in one function, given a summary of the rest.
//!
//! No instruction moves, so every load stays behind its check and no value outlives the object
//! that it would have been read from.

mod arithmetic;
mod blocks;
mod fold;
mod patterns;
mod scalars;
mod thread;
mod value_numbering;
mod walk;

use hrac_ir::{Function, Module, Stage, Value};

pub(super) use arithmetic::{on_doubles, on_fixnums};
use patterns::PATTERNS;
use walk::Simplifier;

use crate::analysis::{Fact, Facts, Invariants};
use crate::manager::{Context, Pass};
use crate::rewrite::Rewriter;
use crate::transform::trim::trim;

/// Folds, numbers values, threads jumps, and removes what is redundant or dead.
pub(crate) const SIMPLIFY: Pass = Pass {
    name: "simplify",
    summary: "Fold constants and branches; remove redundant checks, loads, objects and dead code",
    stage: Stage::Heap,
    run,
};

/// Each round takes linear time, and few functions gain from more than two.
const MAX_ROUNDS: usize = 6;

fn run(module: &mut Module, context: &mut Context) {
    let invariants = Invariants::new(module, context);
    let all = module.functions.keys();
    context.edit_each(module, all, |_, function, module, context| {
        simplify(function, module, &invariants, context);
    });
    trim(module, context);
}

/// Simplifies a function that has been taken out of its module.
pub(super) fn simplify(
    function: &mut Function,
    module: &Module,
    invariants: &Invariants,
    context: &mut Context,
) {
    function.compact();
    blocks::tidy(function, context);
    let facts = Facts::with_default(Fact::ANY);
    simplify_with(function, facts, module, invariants, context);
}

/// Simplifies a function of whose values `facts` are known.
pub(super) fn simplify_with(
    function: &mut Function,
    mut facts: Facts,
    module: &Module,
    invariants: &Invariants,
    context: &mut Context,
) {
    let patterns = [context.patterns(), &PATTERNS].concat();
    for _ in 0..MAX_ROUNDS {
        // Values are renumbered below. From then on their types say what is still known.
        let facts = std::mem::replace(&mut facts, Facts::with_default(Fact::ANY));
        let mut again =
            Simplifier::new(function, facts, module, invariants, context).walk(&patterns);
        function.compact();
        context.count("dead values", function.remove_dead_code());
        again |= scalars::replace_objects(function, module, &invariants.reentry, context);
        again |= blocks::tidy(function, context);
        if !again {
            break;
        }
    }
}

/// All that a pattern knows of a value, as one fact.
fn fact(rewriter: &Rewriter, value: Value) -> Fact {
    Fact::new(
        rewriter.kinds(value),
        rewriter.range(value).into(),
        rewriter.shape(value),
    )
}
