//! Puts a copy of a function's body in the place of a call.

use hrac_ir::{BlockData, Builder, Edge, Function, Inst, Op, Site, Terminator, Value};

/// Appends `body` for `call`, and leaves the builder where the result is defined. After a tail
/// call that place is unreachable: the copy keeps its returns, and so its own tail calls.
pub(super) fn splice(builder: &mut Builder, call: &Inst, body: &Function, is_tail: bool) {
    let after = builder.function.add_block();
    builder.function.blocks[after].params = Vec::from_iter(call.result);
    let entry = builder.function.append_copy(body);
    let copies = builder.function.blocks.values_mut();
    for block in copies.skip(entry.as_u32() as usize) {
        for inst in block.insts.iter_mut().filter(|it| it.site == Site::CALLER) {
            inst.site = call.site;
        }
        if let (Terminator::Return(result), false) = (&block.terminator, is_tail) {
            block.terminator = Terminator::Jump(Edge::new(after, &[*result]));
        }
    }
    builder.jump(entry, &call.args);
    builder.block = after;
}

/// The result of the tail call that ends a block, if there is one.
pub(super) fn tail_result(block: &BlockData) -> Option<Value> {
    (block.terminator.operand()).filter(|_| block.ends_in_tail_call())
}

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
