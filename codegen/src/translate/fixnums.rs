//! Operations on two fixnums, which work on their tagged words.

use cranelift_codegen::ir::InstBuilder;
use cranelift_codegen::ir::condcodes::IntCC;
use hrac_ir::{Constant, Op, Prim, Value};
use hrac_rt::layout::Value as Word;

use super::{Step, Translator};
use crate::emit::{Label, Register};

impl Translator<'_, '_> {
    pub(super) fn fixnum_operation(&mut self, step: Step, prim: Prim) -> Register {
        if let Some(known) = (step.inst.result).and_then(|value| self.foreseen.remove(&value)) {
            return known;
        }
        let (x, right) = (self.read(step.args[0]), step.args[1]);
        let y = match (prim, self.fixnum_word(right)) {
            (Prim::FxQuotient | Prim::FxRemainder | Prim::FxModulo, Some(divisor @ 1..)) => {
                return self.code.divide_by(prim, x, divisor);
            }
            (Prim::FxMul | Prim::FxShiftLeft | Prim::FxShiftRight, _) => self.untagged(right),
            _ => self.read(right),
        };
        let code = &mut *self.code;
        match prim {
            Prim::FxAdd => code.ins().iadd(x, y),
            Prim::FxSub => code.ins().isub(x, y),
            Prim::FxMul => code.ins().imul(x, y),
            Prim::FxQuotient | Prim::FxRemainder | Prim::FxModulo => code.divide(prim, x, y),
            Prim::FxAnd => code.ins().band(x, y),
            Prim::FxOr => code.ins().bor(x, y),
            Prim::FxXor => code.ins().bxor(x, y),
            Prim::FxShiftLeft => code.ins().ishl(x, y),
            Prim::FxShiftRight => {
                let shifted = code.ins().sshr(x, y);
                code.ins().band_imm_s(shifted, -1 << Word::FIXNUM_SHIFT)
            }
            _ => unreachable!("{prim:?} has no machine code"),
        }
    }

    /// Asks whether the result of `prim` is a fixnum. Where the branch leads to that very
    /// operation, it gets the result that the test has computed anyway.
    pub(super) fn test_fit(&mut self, step: Step, prim: Prim, [yes, no]: [Label; 2]) {
        let (result, overflows) = self.with_overflow(step, prim);
        self.code.branch(overflows, no, yes);
        let edges = self.function.blocks[step.point.block].terminator.edges();
        let Some(next) = edges.first().map(|edge| edge.block) else {
            return;
        };
        let is_same = |(&x, &y): (&Value, &Value)| {
            x == y || self.plan.fixed[x].is_some() && self.plan.fixed[x] == self.plan.fixed[y]
        };
        let mut insts = self.function.blocks[next].insts.iter();
        if let Some(inst) = insts.find(|inst| !matches!(inst.op, Op::Const(_) | Op::Nullify(_)))
            && inst.op == Op::Prim(prim)
            && inst.args.iter().zip(step.args).all(is_same)
            && self.plan.graph.predecessors(next).len() == 1
        {
            self.foreseen.extend(inst.result.zip(Some(result)));
        }
    }

    /// The wrapped sum, difference or product, and whether it has wrapped.
    pub(super) fn with_overflow(&mut self, step: Step, prim: Prim) -> (Register, Register) {
        let (mut left, mut right) = (step.args[0], step.args[1]);
        if prim != Prim::FxSub && self.fixnum_word(left).is_some() {
            std::mem::swap(&mut left, &mut right);
        }
        let (x, constant) = (self.read(left), self.fixnum_word(right));
        let addend = match prim {
            Prim::FxAdd => constant,
            Prim::FxSub => constant.and_then(i64::checked_neg),
            _ => {
                let y = self.untagged(right);
                return self.code.ins().smul_overflow(x, y);
            }
        };
        let Some(addend) = addend else {
            let y = self.read(right);
            return match prim {
                Prim::FxAdd => self.code.ins().sadd_overflow(x, y),
                _ => self.code.ins().ssub_overflow(x, y),
            };
        };
        // Cranelift fuses a comparison with its branch, but not an overflow flag.
        let wrapped = match addend < 0 {
            true => IntCC::SignedGreaterThan,
            false => IntCC::SignedLessThan,
        };
        let sum = self.code.offset(x, addend);
        (sum, self.code.ins().icmp(wrapped, sum, x))
    }

    /// The number that a fixnum stands for.
    fn untagged(&mut self, fixnum: Value) -> Register {
        match self.plan.constant(fixnum) {
            Some(Constant::Fixnum(number)) => self.code.word(number),
            _ => {
                let word = self.read(fixnum);
                self.code.untag_fixnum(word)
            }
        }
    }

    fn fixnum_word(&self, value: Value) -> Option<i64> {
        match self.plan.constant(value)? {
            Constant::Fixnum(number) => Some(Word::fixnum(number).bits() as i64),
            _ => None,
        }
    }
}
