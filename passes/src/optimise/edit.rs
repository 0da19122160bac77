//! Small questions about functions, and small changes to them, that many passes share.

use cranelift_entity::{EntitySet, SecondaryMap};
use hrac_ir::{BlockData, Func, Function, Inst, Module, Op, Value};

/// The functions that something other than a direct call can enter. Their signatures are fixed.
pub(super) fn entry_points(module: &Module) -> EntitySet<Func> {
    let clauses = module.shapes.values().flat_map(|shape| shape.clauses());
    let roots = [module.main].into_iter().chain(module.on_failure);
    let mut entered = EntitySet::new();
    entered.extend(clauses.map(|clause| clause.function).chain(roots));
    entered
}

pub(super) fn calls_itself(func: Func, function: &Function) -> bool {
    function.insts().any(|(_, inst)| inst.op == Op::Call(func))
}

/// How often each value is read.
pub(super) fn use_counts(function: &Function) -> SecondaryMap<Value, u32> {
    let mut counts = SecondaryMap::with_capacity(function.values.len());
    for value in function.blocks.values().flat_map(BlockData::uses) {
        counts[value] += 1;
    }
    counts
}

/// The instruction that defines each value; none for a parameter.
pub(super) fn definitions(function: &Function) -> SecondaryMap<Value, Option<&Inst>> {
    let mut definitions = SecondaryMap::with_capacity(function.values.len());
    for (_, inst) in function.insts() {
        if let Some(result) = inst.result {
            definitions[result] = Some(inst);
        }
    }
    definitions
}

/// Keeps the items at whose positions `keep` is true.
pub(super) fn retain_at<C>(items: &mut C, keep: &[bool])
where
    C: Default + IntoIterator + FromIterator<C::Item>,
{
    let pairs = std::mem::take(items).into_iter().zip(keep);
    *items = pairs
        .filter_map(|(item, &kept)| kept.then_some(item))
        .collect();
}
