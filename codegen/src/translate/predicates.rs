//! Tests and comparisons. Each is a branch, and makes a boolean only if that is kept.

use cranelift_codegen::ir::InstBuilder;
use cranelift_codegen::ir::condcodes::{CondCode, FloatCC, IntCC};
use cranelift_codegen::ir::types::I64;
use hrac_abi::layout::Value as Word;
use hrac_ir::{Dialect, Kinds, Op, Type};

use super::{Step, Translator};
use crate::emit::{Register, Targets};

/// Whether `op` gives a boolean by inline code.
pub(super) fn is_test(op: &Op) -> bool {
    match op {
        Op::Is(_) => true,
        Op::Prim(prim) => {
            let row = prim.row();
            row.dialect != Dialect::Runtime && row.result == Some(Type::Tagged(Kinds::BOOLEAN))
        }
        _ => false,
    }
}

impl Translator<'_, '_> {
    /// Lowers a test. `branch` ends the block: it goes to the first target if the test holds, and
    /// otherwise to the second. A test that is fused with its block's branch gives no result.
    pub(super) fn predicate(
        &mut self,
        step: Step,
        branch: impl FnOnce(&mut Self, Targets),
    ) -> Option<Register> {
        if let Some(targets) = step.fused_targets {
            branch(self, targets);
            return None;
        }
        let [yes, no, done] = [(); 3].map(|()| self.code.block());
        branch(self, [yes, no]);
        for (block, truth) in [(yes, Word::TRUE), (no, Word::FALSE)] {
            self.code.switch_to(block);
            let truth = self.code.immediate(truth);
            self.code.jump(done, &[truth]);
        }
        self.code.switch_to(done);
        Some(self.code.parameter(done, I64))
    }

    pub(super) fn compare_words(&mut self, step: Step, condition: IntCC) -> Option<Register> {
        let [x, y] = self.both(step);
        // On x86-64 a large constant needs no register if it is the second operand.
        let holds = if self.plan.constant(step.args[0]).is_some() {
            self.code.ins().icmp(condition.swap_args(), y, x)
        } else {
            self.code.ins().icmp(condition, x, y)
        };
        self.predicate(step, |this, [yes, no]| this.code.branch(holds, yes, no))
    }

    pub(super) fn compare_floats(&mut self, step: Step, condition: FloatCC) -> Option<Register> {
        let [x, y] = self.both(step);
        let holds = self.code.ins().fcmp(condition, x, y);
        self.predicate(step, |this, [yes, no]| this.code.branch(holds, yes, no))
    }
}
