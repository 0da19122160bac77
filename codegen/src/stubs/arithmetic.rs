//! The slow paths of generic arithmetic.

use cranelift_codegen::ir::InstBuilder;
use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::types::{F64, I64};
use hrac_ir::{Class, Kinds, Prim, Type};
use hrac_rt::layout::{Tag, Value as Word};

use super::expected;
use crate::emit::{C, ClifBlock, Emitter, Register};
use crate::symbol::{Fault, Stub, Symbol};

/// The word of the greatest fixnum below which every integer is a double.
const MAX_EXACT_FIXNUM: i64 = Word::fixnum(1 << f64::MANTISSA_DIGITS).bits() as i64;

/// Handles flonums without entering the runtime, which would mean saving every register.
pub(super) fn mixed(code: &mut Emitter, prim: Prim) {
    let params = code.begin_slow(2);
    let general = code.cold_block();
    let either = code.ins().bor(params[0], params[1]);
    // The runtime takes two fixnums, since their result is exact.
    code.require(either, Kinds::ANY, Class::Kinds(!Kinds::FIXNUM), general);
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
    let failed = code.cold_block();
    let (result, fault, culprit) = if prim == Prim::ToFloat {
        let [number, real] = [Kinds::NUMBER, Kinds::REAL].map(Class::Kinds);
        let complex = code.cold_block();
        code.require(operands[0], Kinds::ANY, number, failed);
        code.require(operands[0], Kinds::NUMBER, real, complex);
        let converts = code.block();
        code.jump(converts, &[]);
        code.switch_to(complex);
        code.fail(expected(code.program.module, real), &[operands[0], site]);

        code.switch_to(converts);
        let call = code.call(Symbol::Native(prim), C, operands, Some(F64));
        let fault = expected(code.program.module, number);
        (code.results(call)[0], fault, operands[0])
    } else {
        let call = code.call_collecting(Symbol::Native(prim), operands, Some(I64));
        let result = code.results(call)[0];
        let has_failed = code.is(result, Word::FAILED);
        code.branch_if(has_failed, failed);
        // The runtime knows why it failed, and ignores the culprit.
        (result, Fault::Native, result)
    };
    code.end_slow(Some(result));

    code.switch_to(failed);
    code.fail(fault, &[culprit, site]);
}

/// The double that equals `value`. Branches to `other` unless it is a flonum or a small fixnum.
fn exact_float(code: &mut Emitter, value: Register, other: ClifBlock) -> Register {
    let [done, object] = [code.block(), code.block()];
    let float = code.parameter(done, F64);
    let is_object = code.lacks_fixnum_tag(value);
    code.branch_if(is_object, object);
    let shifted = code.offset(value, MAX_EXACT_FIXNUM);
    let is_large = code.compare(IntCC::UnsignedGreaterThan, shifted, 2 * MAX_EXACT_FIXNUM);
    code.branch_if(is_large, other);
    let converted = code.fixnum_to_float(value);
    code.jump(done, &[converted]);

    code.switch_to(object);
    let mismatch = code.lacks_tag(value, Tag::Flonum);
    code.branch_if(mismatch, other);
    let unboxed = code.unbox(value);
    code.jump(done, &[unboxed]);

    code.switch_to(done);
    float
}
