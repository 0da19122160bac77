//! Puts a copy of a function's body in the place of a call.

use hrac_ir::{Block, BlockData, Builder, Edge, Function, Inst, Site, Terminator, Value};

/// Appends `body` for `call`, and leaves the builder where the result is defined. After a tail
/// call that place is unreachable: the copy keeps its returns, and so its own tail calls.
///
/// Each instruction's site becomes what `new_site` gives for it.
pub(crate) fn splice(
    builder: &mut Builder,
    call: &Inst,
    body: &Function,
    is_tail: bool,
    mut new_site: impl FnMut(Site) -> Site,
) {
    let after = builder.function.add_block();
    builder.function.blocks[after].params = Vec::from_iter(call.result);
    let first_value = builder.function.values.len();
    let entry = builder.function.append_copy(body);
    if body.library && !builder.function.library {
        // The library's variables must not pass for the program's.
        let copies = builder.function.values.values_mut().skip(first_value);
        copies.for_each(|value| value.name = None);
    }
    name_result(builder.function, call, entry);
    let copies = builder.function.blocks.values_mut();
    for block in copies.skip(entry.as_u32() as usize) {
        for inst in &mut block.insts {
            inst.site = new_site(inst.site);
        }
        if let (Terminator::Return(result), false) = (&block.terminator, is_tail) {
            block.terminator = Terminator::Jump(Edge::new(after, &[*result]));
        }
    }
    builder.jump(entry, &call.args);
    builder.block = after;
}

/// What the copy that starts at `entry` returns takes the name of the caller's variable, since it
/// lives on as that.
fn name_result(function: &mut Function, call: &Inst, entry: Block) {
    let Some(name) = call.result.and_then(|it| function.values[it].name.clone()) else {
        return;
    };
    for block in function.blocks.values().skip(entry.as_u32() as usize) {
        if let Terminator::Return(result) = block.terminator
            && !function.blocks[entry].params.contains(&result)
        {
            function.values[result].name = Some(name.clone());
        }
    }
}

/// The result of the tail call that ends a block, if there is one.
pub(crate) fn tail_result(block: &BlockData) -> Option<Value> {
    block
        .terminator
        .operand()
        .filter(|_| block.ends_in_tail_call())
}
