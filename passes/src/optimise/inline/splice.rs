//! Puts a copy of a function's body in the place of a call.

use hrac_ir::{BlockData, Edge, Function, Inst, Op, Site, Terminator, Value};

use crate::optimise::edit::{Cursor, append_copy};

/// Appends `body` for `call`, and leaves the cursor where the result is defined. After a tail
/// call that place is unreachable: the copy keeps its returns, and so its own tail calls.
pub(super) fn splice(cursor: &mut Cursor, call: &Inst, body: &Function, is_tail: bool) {
    let after = cursor.function.add_block();
    cursor.function.blocks[after].params = Vec::from_iter(call.result);
    let entry = append_copy(cursor.function, body);
    let copies = cursor.function.blocks.values_mut();
    for block in copies.skip(entry.as_u32() as usize) {
        for inst in block.insts.iter_mut().filter(|it| it.site == Site::CALLER) {
            inst.site = call.site;
        }
        if let (Terminator::Return(result), false) = (&block.terminator, is_tail) {
            block.terminator = Terminator::Jump(Edge::new(after, &[*result]));
        }
    }
    cursor.finish(Terminator::Jump(Edge::new(entry, &call.args)));
    cursor.block = after;
}

/// The result of the tail call that ends a block, if there is one.
pub(super) fn tail_result(block: &BlockData) -> Option<Value> {
    (block.terminator.operand()).filter(|_| block.ends_in_tail_call())
}

/// Roughly how many machine instructions a function takes, on the paths that do not fail.
pub(super) fn cost(function: &Function) -> usize {
    let cost = |inst: &Inst| match inst.op {
        Op::Const(_) | Op::Float(_) | Op::Is(_) => 0,
        Op::Alloc(_) => 2,
        Op::Prim(prim) if prim.row().checks_itself() => 2,
        ref op => 1 + usize::from(op.is_call()),
    };
    let blocks = function.blocks.values();
    blocks
        .map(|block| match block.terminator {
            Terminator::Unreachable => 1 + block.insts.len() / 2,
            _ => 1 + block.insts.iter().map(cost).sum::<usize>(),
        })
        .sum()
}
