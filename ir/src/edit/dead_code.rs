//! Removes the instructions and block parameters whose values nothing needs.
//!
//! Whatever may fail or write stays, and so does every branch.

use cranelift_entity::{EntitySet, SecondaryMap};
use hrac_ir::{Effects, Function, Inst, Kinds, Op, Operands, Value};

use super::edit::{bindings, retain_params};

/// Removes the dead code of one function, and gives the number of instructions and parameters
/// that went. Blocks and values keep their numbers, and the function keeps its parameters.
pub(crate) fn remove_dead_code(function: &mut Function) -> usize {
    let needed = needed_values(function);
    let mut removed = retain_params(function, |param| needed.contains(param));
    for block in function.blocks.values_mut() {
        let before = block.insts.len();
        (block.insts).retain(|inst| inst.result.is_none_or(|result| needed.contains(result)));
        removed += before - block.insts.len();
    }
    if removed > 0 {
        function.notes.clear();
    }
    removed
}

fn needed_values(function: &Function) -> EntitySet<Value> {
    let mut inputs = SecondaryMap::<Value, Operands>::new();
    inputs.resize(function.values.len());
    let mut pending = Vec::new();
    for block in function.blocks.values() {
        for inst in &block.insts {
            match inst.result {
                Some(result) if is_removable(inst, function) => inputs[result] = inst.args.clone(),
                result => pending.extend(inst.args.iter().copied().chain(result)),
            }
        }
        pending.extend(block.terminator.operand());
    }
    for (param, arg) in bindings(function) {
        inputs[param].push(arg);
    }
    let mut needed = EntitySet::with_capacity(function.values.len());
    while let Some(value) = pending.pop() {
        if needed.insert(value) {
            pending.extend_from_slice(&inputs[value]);
        }
    }
    needed
}

/// Whether the instruction does nothing but give its result.
fn is_removable(inst: &Inst, function: &Function) -> bool {
    let is_number = |&arg: &Value| Kinds::NUMBER.contains(function.values[arg].ty.kinds());
    let effects = effects_of(inst, is_number);
    !effects.intersects(Effects::WRITES | Effects::FAILS)
}

/// What the instruction may do. Generic arithmetic has no operand to refuse if all are numbers.
pub(super) fn effects_of(inst: &Inst, is_number: impl Fn(&Value) -> bool) -> Effects {
    match inst.op {
        Op::Prim(prim) if inst.args.iter().all(is_number) => prim.row().effects,
        ref op => op.effects(),
    }
}
