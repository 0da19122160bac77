//! Turns a join of very many edges into a tree of small joins.
//!
//! The register allocator merges a block's parameter with its arguments one at a time, and looks at
//! all the earlier ones for each. A copy at each inner join keeps those groups small.

use cranelift_codegen::cursor::{Cursor, FuncCursor};
use cranelift_codegen::ir::types::I64;
use cranelift_codegen::ir::{Block, BlockArg, Function, Inst, InstBuilder};
use cranelift_entity::SecondaryMap;

/// The most jumps that may pass arguments to one block.
const MAX_FAN_IN: usize = 64;

pub(crate) fn limit(function: &mut Function) {
    let mut jumps = SecondaryMap::<Block, Vec<Inst>>::new();
    for last in function
        .layout
        .blocks()
        .flat_map(|it| function.layout.last_inst(it))
    {
        if let &[edge] = function.dfg.insts[last]
            .branch_destination(&function.dfg.jump_tables, &function.dfg.exception_tables)
            && edge.len(&function.dfg.value_lists) > 0
        {
            jumps[edge.block(&function.dfg.value_lists)].push(last);
        }
    }
    for (join, jumps) in jumps.iter_mut() {
        while jumps.len() > MAX_FAN_IN {
            let groups = jumps.chunks(MAX_FAN_IN);
            *jumps = groups.map(|group| gather(function, group, join)).collect();
        }
    }
}

/// Sends `jumps` to `join` by way of a new block, and gives the jump that ends that.
fn gather(function: &mut Function, jumps: &[Inst], join: Block) -> Inst {
    let inner = function.dfg.make_block();
    function.layout.append_block(inner);
    let mut is_cold = true;
    for &jump in jumps {
        let source = function.layout.inst_block(jump);
        is_cold &= source.is_some_and(|source| function.layout.is_cold(source));
        let dfg = &mut function.dfg;
        let edges =
            dfg.insts[jump].branch_destination_mut(&mut dfg.jump_tables, &mut dfg.exception_tables);
        edges[0].set_block(inner, &mut dfg.value_lists);
    }
    if is_cold {
        function.layout.set_cold(inner);
    }
    let mut cursor = FuncCursor::new(function).at_bottom(inner);
    let mut args = Vec::new();
    for param in cursor.func.dfg.block_params(join).to_vec() {
        let ty = cursor.func.dfg.value_type(param);
        let arg = cursor.func.dfg.append_block_param(inner, ty);
        let copy = if ty == I64 {
            cursor.ins().iadd_imm_s(arg, 0)
        } else {
            arg
        };
        args.push(BlockArg::from(copy));
    }
    cursor.ins().jump(join, &args)
}
