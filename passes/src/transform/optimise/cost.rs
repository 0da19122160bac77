//! The size of a function's machine code, as the passes that copy code estimate it.

use hrac_ir::{BlockData, Function, Inst, Op, Terminator};

/// Roughly how much code a function makes. What leads only to a failure counts half.
pub(super) fn cost(function: &Function) -> usize {
    let weight = |inst: &Inst| match inst.op {
        Op::Const(_) | Op::Float(_) | Op::Is(_) => 0,
        Op::Prim(prim) if prim.row().checks_itself() => 2,
        Op::Alloc(_) => 2 + inst.args.len() / 4,
        ref op => 1 + usize::from(op.is_call()) + inst.args.len() / 4,
    };
    let cost = |block: &BlockData| {
        let insts: usize = block.insts.iter().map(weight).sum();
        let fails = block.terminator == Terminator::Unreachable;
        1 + block.terminator.uses().count() / 4 + if fails { insts / 2 } else { insts }
    };
    function.blocks.values().map(cost).sum()
}
