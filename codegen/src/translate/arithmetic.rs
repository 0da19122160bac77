//! Generic arithmetic: inline paths for fixnums and for flonums, and a cold call for the rest.

use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::types::{F64, I64};
use cranelift_codegen::ir::{self, InstBuilder};
use hrac_abi::layout::Value as Word;
use hrac_ir::dialects::{Generic, Num};
use hrac_ir::{Class, Constant, Effects, Kinds, Prim, Value};

use super::{Step, Translator};
use crate::emit::{ClifBlock, Register};
use crate::symbol::Stub;

impl Translator<'_, '_> {
    /// Each arm says what to do with two fixnums. The slow path calls the runtime's `hrac_NAME`.
    pub(super) fn generic_primitive(
        &mut self,
        step: Step,
        prim: Prim,
        generic: Generic,
    ) -> Option<Register> {
        match generic {
            Generic::Add => self.arithmetic(step, prim, Some(Num::FxAdd)),
            Generic::Sub => self.arithmetic(step, prim, Some(Num::FxSub)),
            Generic::Mul => self.arithmetic(step, prim, Some(Num::FxMul)),
            Generic::Div => self.arithmetic(step, prim, None),
            Generic::Quotient => self.arithmetic(step, prim, Some(Num::FxQuotient)),
            Generic::Remainder => self.arithmetic(step, prim, Some(Num::FxRemainder)),
            Generic::Modulo => self.arithmetic(step, prim, Some(Num::FxModulo)),
            Generic::Equal => self.comparison(step, prim, IntCC::Equal),
            Generic::Less => self.comparison(step, prim, IntCC::SignedLessThan),
            Generic::LessEqual => self.comparison(step, prim, IntCC::SignedLessThanOrEqual),
            Generic::ToFloat => Some(self.nearest_float(step)),
        }
    }

    fn arithmetic(&mut self, step: Step, prim: Prim, on_fixnums: Option<Num>) -> Option<Register> {
        let (done, slow) = (self.code.block(), self.code.cold_block());
        let fixnums = on_fixnums.map(|num| {
            move |this: &mut Self| {
                let result = this.fixnum_arithmetic(step, num, slow);
                this.code.jump(done, &[result]);
            }
        });
        if let Some(float) = self.fast_paths(step, prim, slow, fixnums) {
            let result = self.code.try_tag_flonum(float, slow);
            self.code.jump(done, &[result]);
        }
        if self.code.switch_if_reached(slow) {
            let result = self.call_slow_path(step, prim, I64);
            self.code.jump(done, &[result]);
        }
        self.code.switch_to(done);
        Some(self.code.parameter(done, I64))
    }

    fn comparison(&mut self, step: Step, prim: Prim, condition: IntCC) -> Option<Register> {
        self.predicate(step, |this, [yes, no]| {
            let slow = this.code.cold_block();
            let fixnums = |this: &mut Self| {
                let [x, y] = this.both(step);
                let holds = this.code.ins().icmp(condition, x, y);
                this.code.branch(holds, yes, no);
            };
            if let Some(holds) = this.fast_paths(step, prim, slow, Some(fixnums)) {
                this.code.branch(holds, yes, no);
            }
            if this.code.switch_if_reached(slow) {
                let result = this.call_slow_path(step, prim, I64);
                let holds = this.code.is(result, Word::TRUE);
                this.code.branch(holds, yes, no);
            }
        })
    }

    fn nearest_float(&mut self, step: Step) -> Register {
        let (number, known) = (self.read(step.args[0]), self.kinds(step.args[0]));
        let (done, other, slow) = (self.code.block(), self.code.block(), self.code.cold_block());
        if known.contains(Kinds::FLONUM) {
            let float = self.code.try_untag_flonum(number, other);
            self.code.jump(done, &[float]);
        } else {
            self.code.jump(other, &[]);
        }
        self.code.switch_to(other);
        self.code
            .require(number, known, Class::Kinds(Kinds::FIXNUM), slow);
        let float = self.code.fixnum_to_float(number);
        self.code.jump(done, &[float]);
        if self.code.switch_if_reached(slow) {
            let float = self.call_slow_path(step, Prim::ToFloat, F64);
            self.code.jump(done, &[float]);
        }
        self.code.switch_to(done);
        self.code.parameter(done, F64)
    }

    /// Branches on the kinds of the operands. `fixnums` finishes the path of two fixnums. If there
    /// is a path for two self-tagged flonums, this gives its unboxed result, and the caller finishes that path.
    fn fast_paths(
        &mut self,
        step: Step,
        prim: Prim,
        slow: ClifBlock,
        fixnums: Option<impl FnOnce(&mut Self)>,
    ) -> Option<Register> {
        let common = self.kinds(step.args[0]) & self.kinds(step.args[1]);
        let fixnums = fixnums.filter(|_| common.contains(Kinds::FIXNUM));
        let has_flonums = common.contains(Kinds::FLONUM)
            && takes_floats(prim)
            && self.code.program.options.optimise;
        let other = if !has_flonums {
            slow
        } else if fixnums.is_some() {
            self.code.cold_block()
        } else {
            self.code.block()
        };
        if let Some(finish) = fixnums {
            self.require_fixnums(step, other);
            finish(self);
        } else {
            self.code.jump(other, &[]);
        }
        if !has_flonums || !self.code.switch_if_reached(other) {
            return None;
        }
        let [x, y] = [step.args[0], step.args[1]].map(|arg| {
            let word = self.read(arg);
            self.code.try_untag_flonum(word, slow)
        });
        Some(self.code.float_operation(prim, x, y))
    }

    fn require_fixnums(&mut self, step: Step, other: ClifBlock) {
        let mut unknown = step.args.to_vec();
        unknown.retain(|&arg| self.kinds(arg) != Kinds::FIXNUM);
        unknown.dedup();
        let words = self.read_all(&unknown).into_iter();
        if let Some(either) = words.reduce(|x, y| self.code.ins().bor(x, y)) {
            let mismatch = self.code.lacks_fixnum_tag(either);
            self.code.branch_if(mismatch, other);
        }
    }

    /// The result for two fixnums. Branches to `slow` on overflow, or unless a divisor is positive.
    fn fixnum_arithmetic(&mut self, step: Step, prim: Num, slow: ClifBlock) -> Register {
        if matches!(prim, Num::FxQuotient | Num::FxRemainder | Num::FxModulo) {
            let divisor = step.args[1];
            if !matches!(self.plan.constant(divisor), Some(Constant::Fixnum(1..))) {
                let divisor = self.read(divisor);
                let is_unusual = self.code.compare(IntCC::SignedLessThanOrEqual, divisor, 0);
                self.code.branch_if(is_unusual, slow);
            }
            return self.divide(step, prim);
        }
        let (result, overflows) = self.with_overflow(step, prim);
        if step.inst.result.map(|value| self.kinds(value)) != Some(Kinds::FIXNUM) {
            self.code.branch_if(overflows, slow);
        }
        result
    }

    fn call_slow_path(&mut self, step: Step, prim: Prim, result: ir::Type) -> Register {
        let may_be_flonum = |&arg: &Value| self.kinds(arg).contains(Kinds::FLONUM);
        let compares = matches!(prim, Prim::Equal | Prim::Less | Prim::LessEqual);
        let stub = if compares || takes_floats(prim) && step.args.iter().any(may_be_flonum) {
            Stub::Mixed(prim)
        } else {
            Stub::Generic(prim)
        };
        let call = |this: &mut Self| {
            let mut args = this.read_all(step.args);
            args.push(this.site(step.site));
            this.code.call_slow(stub, &args)
        };
        if prim.row().effects.contains(Effects::COLLECTS) {
            self.safepoint(step, call);
        } else {
            call(self);
        }
        self.code.slow_result(result)
    }
}

fn takes_floats(prim: Prim) -> bool {
    use Prim::*;
    matches!(prim, Add | Sub | Mul | Div | Equal | Less | LessEqual)
}
