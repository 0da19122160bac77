//! The slots that each access to a vector may touch.

use std::ops::RangeInclusive;

use hrac_ir::{Constant, Func, Inst, Label, Module, Op, Role, Stage, Value};
use rustc_hash::FxHashMap;

use crate::analysis::{DefUse, PointsTo, infer_types};
use crate::automata::Slots;
use crate::manager::{Analysis, Context};

/// The indices that have a small upper bound. It stays true while passes only add nulls and remove code.
pub(crate) struct IndexRanges(FxHashMap<(Func, Value), Slots>);

impl Analysis for IndexRanges {
    const NAME: &'static str = "index-ranges";

    fn compute(module: &Module, context: &mut Context) -> IndexRanges {
        let points_to = context.analysis::<PointsTo>(module);
        let def_use = context.analysis::<DefUse>(module);
        let mut ranges = FxHashMap::default();
        let mut inferred = None;
        for (func, function) in &module.functions {
            for (_, inst) in def_use[func].insts(function) {
                let Some(index) = vector_index(inst, module) else {
                    continue;
                };
                let is_large =
                    |it| points_to.is_worth_freeing_in_bulk(points_to.of_value(func, it), module);
                let range = match def_use[func]
                    .defining_inst(function, index)
                    .map(|it| &it.op)
                {
                    Some(&Op::Const(Constant::Fixnum(number))) => number..=number,
                    _ if module.stage > Stage::Scm && inst.result.is_some_and(is_large) => {
                        let facts =
                            inferred.get_or_insert_with(|| infer_types(module, Some(&*points_to)));
                        RangeInclusive::from(facts[func].values[index].range)
                    }
                    _ => continue,
                };
                let slots = Slots::between(*range.start(), *range.end());
                if !range.is_empty() && slots.last < Slots::MAX {
                    ranges.insert((func, index), slots);
                }
            }
        }
        IndexRanges(ranges)
    }
}

impl IndexRanges {
    /// The slots that `inst` may read or write; all of them unless it takes an index.
    pub(crate) fn slots(&self, module: &Module, func: Func, inst: &Inst) -> Slots {
        let range = vector_index(inst, module).and_then(|index| self.0.get(&(func, index)));
        range.copied().unwrap_or(Slots::ALL)
    }
}

/// The index at which `inst` reads or writes a vector.
pub(crate) fn vector_index(inst: &Inst, module: &Module) -> Option<Value> {
    let (Op::Prim(prim) | Op::Checked(prim)) = inst.op else {
        return None;
    };
    let mut roles = (0..inst.args.len()).map(|index| inst.op.role(index, module));
    let has_element = |role| {
        matches!(
            role,
            Role::Read(Label::ELEMENT) | Role::Written(Label::ELEMENT)
        )
    };
    (prim.row().indexed && roles.any(has_element)).then(|| inst.args[1])
}
