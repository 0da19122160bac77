//! The slow paths of generic arithmetic.

use cranelift_codegen::ir::InstBuilder;
use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::types::{F64, I64};
use hrac_ir::{Class, Kinds, Prim, Type};
use hrac_rt::layout::{Tag, Value as Word};

use super::expected;
use crate::emit::{C, Emitter, Label, Register};
use crate::symbol::{Fault, Stub, Symbol};

/// The word of the greatest fixnum below which every integer is a double.
const EXACT_LIMIT: i64 = Word::fixnum(1 << f64::MANTISSA_DIGITS).bits() as i64;

/// Serves flonums without entering the runtime, which would mean saving every register.
pub(super) fn mixed(code: &mut Emitter, prim: Prim) {
    let params = code.begin_slow(2);
    let general = code.cold_label();
    let (floats, either) = (code.label(), code.ins().bor(params[0], params[1]));
    let has_object = code.lacks_fixnum_tag(either);
    code.branch(has_object, floats, general);

    code.switch_to(floats);
    let [x, y] = [params[0], params[1]].map(|value| exact_float(code, value, general));
    let outcome = code.float_operation(prim, x, y);
    let result = if prim.row().result == Some(Type::Tagged(Kinds::BOOLEAN)) {
        let [yes, no] = [Word::TRUE, Word::FALSE].map(|truth| code.immediate(truth));
        code.ins().select(outcome, yes, no)
    } else {
        code.try_box(outcome, general)
    };
    code.end_slow(Some(result));

    code.switch_to(general);
    // The operands are still where the caller put them.
    code.call_slow(Stub::Generic(prim), &[]);
    code.end_slow(None);
}

pub(super) fn generic(code: &mut Emitter, prim: Prim) {
    let params = code.begin_slow(prim.row().operands.len() + 1);
    let (&site, operands) = params.split_last().expect("there is a site");
    let failed = code.cold_label();
    let (fault, result) = if prim == Prim::ToFloat {
        let number = Class::Kinds(Kinds::NUMBER);
        code.require(operands[0], Kinds::ANY, number, failed);
        let call = code.call(Symbol::Native(prim), C, operands, Some(F64));
        (expected(code.program.module, number), code.results(call)[0])
    } else {
        let call = code.call_collecting(Symbol::Native(prim), operands, Some(I64));
        let result = code.results(call)[0];
        let has_failed = code.is(result, Word::FAILED);
        code.leave_if(has_failed, failed);
        (Fault::Native, result)
    };
    code.end_slow(Some(result));

    code.switch_to(failed);
    let culprit = match fault {
        Fault::Native => code.word(0),
        _ => operands[0],
    };
    code.fail(fault, &[culprit, site]);
}

/// The double that equals `value`. Leaves for `other` unless it is a flonum or a small fixnum.
fn exact_float(code: &mut Emitter, value: Register, other: Label) -> Register {
    let [done, object] = [code.label(), code.label()];
    let float = code.parameter(done, F64);
    let is_object = code.lacks_fixnum_tag(value);
    code.leave_if(is_object, object);
    let shifted = code.offset(value, EXACT_LIMIT);
    let is_large = code.compare(IntCC::UnsignedGreaterThan, shifted, 2 * EXACT_LIMIT);
    code.leave_if(is_large, other);
    let converted = code.fixnum_to_float(value);
    code.jump(done, &[converted]);

    code.switch_to(object);
    let mismatch = code.lacks_tag(value, Tag::Flonum);
    code.leave_if(mismatch, other);
    let unboxed = code.unbox(value);
    code.jump(done, &[unboxed]);

    code.switch_to(done);
    float
}
