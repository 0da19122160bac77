//! Keeps flonums in registers: through loops, into and out of functions, and up to the point where
//! something needs a box.
//!
//! `eq?` cannot tell. No flonum ever gets two boxes.

mod delay;
mod signatures;

use hrac_ir::{Block, FlowGraph, Function, Kinds, Module, Op, Point, Prim, Stage, Type, Value};

use super::simplify::simplify;
use crate::analysis::{Invariants, LoopNesting};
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
    let delay_boxes = |function: &mut Function, module: &Module, context: &mut Context| {
        if delay::delay_boxes(function, context) {
            simplify(function, module, &invariants, context);
        }
    };
    let all = module.functions.keys();
    context.edit_each(module, all, |_, function, module, context| {
        delay_boxes(function, module, context);
    });
    let changed = signatures::unbox_signatures(module, context);
    let all = module.functions.keys();
    context.edit_each(module, all, |func, function, module, context| {
        if changed.contains(func) {
            simplify(function, module, &invariants, context);
            delay_boxes(function, module, context);
        }
        if unbox_parameters_early(function) {
            simplify(function, module, &invariants, context);
        }
    });
}

/// Unboxes at the entry each parameter that a loop unboxes, so that the loop can reuse the double.
/// Gives whether there was any.
fn unbox_parameters_early(function: &mut Function) -> bool {
    let is_flonum = |value: Value| function.values[value].ty == Type::Tagged(Kinds::FLONUM);
    let unboxings = function.insts().filter(|(_, inst)| {
        inst.op == Op::Prim(Prim::Unbox)
            && is_flonum(inst.args[0])
            && function.params().contains(&inst.args[0])
    });
    let mut unboxings = Vec::from_iter(unboxings.map(|(point, inst)| (point.block, inst.clone())));
    if unboxings.is_empty() {
        return false;
    }
    let loops = LoopNesting::new(&FlowGraph::new(function));
    unboxings.retain(|&(block, _)| loops.header(block).is_some());
    for (_, inst) in &mut unboxings {
        inst.result = Some(function.add_value(Type::Float));
    }
    let early = unboxings
        .iter()
        .map(|(_, inst)| (Point::start(Block::ENTRY), inst.clone()));
    function.insert_insts(Vec::from_iter(early));
    !unboxings.is_empty()
}
