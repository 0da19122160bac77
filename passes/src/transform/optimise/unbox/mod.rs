//! Keeps flonums in registers: through loops, into and out of functions, and up to the point where
//! something needs a box.
//!
//! `eq?` cannot tell. No flonum ever gets two boxes.

mod delay;
mod signatures;

use hrac_ir::{Module, Stage};

use super::simplify::simplify;
use crate::analysis::Invariants;
use crate::manager::{Context, Pass};

/// Passes flonums unboxed, and boxes them as late as possible.
pub(crate) const UNBOX: Pass = Pass {
    name: "unbox",
    summary: "Keep flonums unboxed in loops, parameters and results, and sink their boxes",
    stage: Stage::Heap,
    run,
};

fn run(module: &mut Module, context: &mut Context) {
    let invariants = Invariants::new(module, context);
    for func in module.functions.keys() {
        if delay::delay_boxes(&mut module.functions[func], context) {
            simplify(module, func, &invariants, context);
        }
    }
    for func in signatures::unbox_signatures(module, context).iter() {
        simplify(module, func, &invariants, context);
        if delay::delay_boxes(&mut module.functions[func], context) {
            simplify(module, func, &invariants, context);
        }
    }
}
