//! Block placement: puts the likely successor of each branch straight after it. An iteration of a
//! loop then takes one jump and not several.
//!
//! Cranelift places the second target of a branch before the first, whatever the layout says. So a
//! branch whose first target is the likely one is inverted.

use cranelift_codegen::Context;
use cranelift_codegen::cursor::{Cursor, FuncCursor};
use cranelift_codegen::ir::condcodes::{CondCode, IntCC};
use cranelift_codegen::ir::{InstBuilder, InstructionData};
use cranelift_codegen::isa::TargetIsa;

/// Inverts the branches of the context's function whose first target is the likely one.
pub(crate) fn invert_branches(context: &mut Context, isa: &dyn TargetIsa) {
    context.flowgraph();
    // Cranelift's loop analysis may never end if an unreachable block leads into two loops. The
    // only error is its verifier's, which compiling will report.
    let _ = context.eliminate_unreachable_code(isa);
    context.compute_loop_analysis();
    let mut cursor = FuncCursor::new(&mut context.func);
    while let Some(block) = cursor.next_block() {
        let Some(branch) = cursor.func.layout.last_inst(block) else {
            continue;
        };
        let dfg = &cursor.func.dfg;
        let InstructionData::Brif { arg, blocks, .. } = dfg.insts[branch] else {
            continue;
        };
        let targets = blocks.map(|target| target.block(&dfg.value_lists));
        let [first, second] = targets.map(|it| context.loop_analysis.loop_level(it).level());
        let test = dfg.value_def(arg).inst().map(|it| dfg.insts[it]);
        // A loop more often goes on than ends, and two words more often differ than not.
        let differs = test.and_then(|test| test.cond_code()) == Some(IntCC::NotEqual);
        let is_first_likely = first > second || first == second && differs;
        if !is_first_likely || targets.iter().any(|&it| cursor.func.layout.is_cold(it)) {
            continue;
        }
        cursor.goto_inst(branch);
        let opposite = match test {
            Some(InstructionData::IntCompare { cond, args, .. }) => {
                cursor.ins().icmp(cond.complement(), args[0], args[1])
            }
            // Not every target can branch on the complement of a comparison of doubles.
            Some(InstructionData::FloatCompare { .. }) => continue,
            _ => cursor.ins().icmp_imm_s(IntCC::Equal, arg, 0),
        };
        if let InstructionData::Brif { arg, blocks, .. } = &mut cursor.func.dfg.insts[branch] {
            *arg = opposite;
            blocks.swap(0, 1);
        }
    }
}
