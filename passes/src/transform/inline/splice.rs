//! Puts a copy of a function's body in the place of a call.

use hrac_ir::{BlockData, Builder, Edge, Function, Inst, Site, Terminator, Value};

/// Appends `body` for `call`, and leaves the builder where the result is defined. After a tail
/// call that place is unreachable: the copy keeps its returns, and so its own tail calls.
pub(crate) fn splice(builder: &mut Builder, call: &Inst, body: &Function, is_tail: bool) {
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
pub(crate) fn tail_result(block: &BlockData) -> Option<Value> {
    block
        .terminator
        .operand()
        .filter(|_| block.ends_in_tail_call())
}
