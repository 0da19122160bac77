//! Generic arithmetic: inline paths for fixnums and for flonums, and a cold call for the rest.

use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::types::{F64, I64};
use cranelift_codegen::ir::{self, InstBuilder};
use hrac_ir::{Class, Constant, Effects, Kinds, Prim, Value};
use hrac_rt::layout::Value as Word;

use super::{Step, Translator};
use crate::emit::{Label, Register};
use crate::symbol::Stub;

impl Translator<'_, '_> {
    pub(super) fn arithmetic(&mut self, step: Step, prim: Prim) -> Register {
        let (done, slow) = (self.code.label(), self.code.cold_label());
        self.dispatch(
            step,
            prim,
            slow,
            |this| {
                let result = this.fixnum_arithmetic(step, prim, slow);
                this.code.jump(done, &[result]);
            },
            |this, float| {
                let result = this.code.try_box(float, slow);
                this.code.jump(done, &[result]);
            },
        );
        self.aside(slow, |this| {
            let result = this.call_slow_path(step, prim, I64);
            this.code.jump(done, &[result]);
        });
        self.code.switch_to(done);
        self.code.parameter(done, I64)
    }

    pub(super) fn compare_numbers(&mut self, step: Step, prim: Prim, [yes, no]: [Label; 2]) {
        let slow = self.code.cold_label();
        self.dispatch(
            step,
            prim,
            slow,
            |this| this.compare(step, prim, [yes, no]),
            |this, holds| this.code.branch(holds, yes, no),
        );
        self.aside(slow, |this| {
            let result = this.call_slow_path(step, prim, I64);
            let holds = this.code.is(result, Word::TRUE);
            this.code.branch(holds, yes, no);
        });
    }

    pub(super) fn nearest_float(&mut self, step: Step) -> Register {
        let (number, known) = (self.read(step.args[0]), self.kinds(step.args[0]));
        let (done, exact, slow) = (self.code.label(), self.code.label(), self.code.cold_label());
        (self.code).require(number, known, Class::Kinds(Kinds::FLONUM), exact);
        let float = self.code.unbox(number);
        self.code.jump(done, &[float]);
        self.aside(exact, |this| {
            let known = known - Kinds::FLONUM;
            (this.code).require(number, known, Class::Kinds(Kinds::FIXNUM), slow);
            let float = this.code.fixnum_to_float(number);
            this.code.jump(done, &[float]);
        });
        self.aside(slow, |this| {
            let float = this.call_slow_path(step, Prim::ToFloat, F64);
            this.code.jump(done, &[float]);
        });
        self.code.switch_to(done);
        self.code.parameter(done, F64)
    }

    /// Ends the block by telling the operands' kinds apart. `flonums` gets the unboxed outcome.
    fn dispatch(
        &mut self,
        step: Step,
        prim: Prim,
        slow: Label,
        fixnums: impl FnOnce(&mut Self),
        flonums: impl FnOnce(&mut Self, Register),
    ) {
        let common = self.kinds(step.args[0]) & self.kinds(step.args[1]);
        let has_fixnums = common.contains(Kinds::FIXNUM) && prim != Prim::Div;
        let has_flonums = common.contains(Kinds::FLONUM)
            && takes_floats(prim)
            && self.code.program.options.optimise;
        let other = match (has_fixnums, has_flonums) {
            (_, false) => slow,
            (true, true) => self.code.cold_label(),
            (false, true) => self.code.label(),
        };
        if has_fixnums {
            self.require_fixnums(step, other);
            fixnums(self);
        } else {
            self.code.jump(other, &[]);
        }
        if has_flonums {
            self.aside(other, |this| {
                let [x, y] = [step.args[0], step.args[1]].map(|arg| {
                    let (word, known) = (this.read(arg), this.kinds(arg));
                    (this.code).require(word, known, Class::Kinds(Kinds::FLONUM), slow);
                    this.code.unbox(word)
                });
                let outcome = this.code.float_operation(prim, x, y);
                flonums(this, outcome);
            });
        }
    }

    fn require_fixnums(&mut self, step: Step, other: Label) {
        let mut unknown = step.args.to_vec();
        unknown.retain(|&arg| self.kinds(arg) != Kinds::FIXNUM);
        unknown.dedup();
        let words = self.read_all(&unknown).into_iter();
        if let Some(either) = words.reduce(|x, y| self.code.ins().bor(x, y)) {
            let mismatch = self.code.lacks_fixnum_tag(either);
            self.code.leave_if(mismatch, other);
        }
    }

    /// The result for two fixnums. Leaves for `slow` if it is no fixnum.
    fn fixnum_arithmetic(&mut self, step: Step, prim: Prim, slow: Label) -> Register {
        let wrapping = match prim {
            Prim::Add => Prim::FxAdd,
            Prim::Sub => Prim::FxSub,
            Prim::Mul => Prim::FxMul,
            _ => return self.checked_division(step, prim, slow),
        };
        let (result, overflows) = self.with_overflow(step, wrapping);
        if (step.inst.result).is_some_and(|result| self.kinds(result) != Kinds::FIXNUM) {
            self.code.leave_if(overflows, slow);
        }
        result
    }

    fn checked_division(&mut self, step: Step, prim: Prim, slow: Label) -> Register {
        if !matches!(
            self.plan.constant(step.args[1]),
            Some(Constant::Fixnum(1..))
        ) {
            let divisor = self.read(step.args[1]);
            let is_unusual = self.code.compare(IntCC::SignedLessThanOrEqual, divisor, 0);
            self.code.leave_if(is_unusual, slow);
        }
        let division = match prim {
            Prim::Quotient => Prim::FxQuotient,
            Prim::Remainder => Prim::FxRemainder,
            _ => Prim::FxModulo,
        };
        self.fixnum_operation(step, division)
    }

    fn call_slow_path(&mut self, step: Step, prim: Prim, result: ir::Type) -> Register {
        let may_be_flonum = |&arg: &Value| self.kinds(arg).contains(Kinds::FLONUM);
        let stub = match takes_floats(prim) && step.args.iter().any(may_be_flonum) {
            true => Stub::Mixed(prim),
            false => Stub::Generic(prim),
        };
        let call = |this: &mut Self| {
            let mut args = this.read_all(step.args);
            args.push(this.site(step.site));
            this.code.call_slow(stub, &args)
        };
        match prim.row().effects.contains(Effects::COLLECTS) {
            true => self.with_roots(step, call),
            false => call(self),
        };
        self.code.slow_result(result)
    }
}

fn takes_floats(prim: Prim) -> bool {
    use Prim::*;
    matches!(prim, Add | Sub | Mul | Div | Equal | Less | LessEqual)
}
