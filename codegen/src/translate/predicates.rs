//! Tests and comparisons. Each is a branch, and makes a boolean only if that is kept.

use cranelift_codegen::ir::InstBuilder;
use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::types::I64;
use hrac_ir::{Dialect, Kinds, Op, Prim, Type};
use hrac_rt::layout::Value as Word;

use super::{Step, Translator};
use crate::emit::{Label, Register};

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
    /// Ends the block by going to the first label if the test holds, and else to the second.
    pub(super) fn test(&mut self, step: Step, to: [Label; 2]) {
        match step.inst.op {
            Op::Is(class) => {
                let value = self.read(step.args[0]);
                self.code.test(value, self.kinds(step.args[0]), class, to);
            }
            Op::Prim(Prim::FxAddFits) => self.test_fit(step, Prim::FxAdd, to),
            Op::Prim(Prim::FxSubFits) => self.test_fit(step, Prim::FxSub, to),
            Op::Prim(Prim::FxMulFits) => self.test_fit(step, Prim::FxMul, to),
            Op::Prim(prim) if prim.row().checks_itself() => self.compare_numbers(step, prim, to),
            Op::Prim(prim) => self.compare(step, prim, to),
            _ => unreachable!("{:?} is no test", step.inst.op),
        }
    }

    pub(super) fn boolean(&mut self, step: Step) -> Register {
        let [yes, no, done] = [(); 3].map(|()| self.code.label());
        self.test(step, [yes, no]);
        for (label, truth) in [(yes, Word::TRUE), (no, Word::FALSE)] {
            self.code.switch_to(label);
            let truth = self.code.immediate(truth);
            self.code.jump(done, &[truth]);
        }
        self.code.switch_to(done);
        self.code.parameter(done, I64)
    }

    /// Compares two words, or two unboxed doubles.
    pub(super) fn compare(&mut self, step: Step, prim: Prim, [yes, no]: [Label; 2]) {
        let [x, y] = self.both(step);
        let holds = match prim {
            Prim::Eq | Prim::Equal => self.code.ins().icmp(IntCC::Equal, x, y),
            Prim::FxLess | Prim::Less => self.code.ins().icmp(IntCC::SignedLessThan, x, y),
            Prim::FxLessEqual | Prim::LessEqual => {
                self.code.ins().icmp(IntCC::SignedLessThanOrEqual, x, y)
            }
            _ => self.code.float_operation(prim, x, y),
        };
        self.code.branch(holds, yes, no);
    }
}
