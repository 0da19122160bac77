//! The slow paths of generic arithmetic.

use cranelift_codegen::ir::InstBuilder;
use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::types::{F64, I64};
use hrac_abi::AllocationSite;
use hrac_abi::layout::{AtomKind, PAYLOAD_OFFSET, Tag, Value as Word};
use hrac_ir::{Class, Kinds, Prim, Type};

use super::expected;
use crate::emit::{C, ClifBlock, Emitter, Register, Targets};
use crate::symbol::{Fault, Stub, Symbol};

/// The word of the greatest fixnum below which every integer is a double.
const MAX_EXACT_FIXNUM: i64 = Word::fixnum(1 << f64::MANTISSA_DIGITS).bits() as i64;

/// Handles the commonest cases without entering the runtime, which would mean saving every register.
pub(super) fn mixed(code: &mut Emitter, prim: Prim) {
    let params = code.begin_slow(2);
    let (general, real) = (code.cold_block(), code.block());
    let compares = prim.row().result == Some(Type::Tagged(Kinds::BOOLEAN));
    if compares {
        bignum_and_fixnum(code, prim, [params[0], params[1]], real);
    } else {
        complex(code, prim, [params[0], params[1]], [real, general]);
    }

    code.switch_to(real);
    let either = code.ins().bor(params[0], params[1]);
    // The runtime takes two fixnums, since their result is exact.
    code.require(either, Kinds::ANY, Class::Kinds(!Kinds::FIXNUM), general);
    let [x, y] = [params[0], params[1]].map(|value| exact_float(code, value, general));
    let outcome = code.float_operation(prim, x, y);
    let result = if compares {
        boolean(code, outcome)
    } else {
        let boxed = code.block();
        let flonum = code.try_tag_flonum(outcome, boxed);
        code.end_slow(Some(flonum));
        code.switch_to(boxed);
        code.try_make_atom(AtomKind::Flonum, &[outcome], general)
    };
    code.end_slow(Some(result));

    code.switch_to(general);
    // The operands are still where the caller put them.
    code.call_slow(Stub::Generic(prim), &[]);
    code.end_slow(None);
}

fn boolean(code: &mut Emitter, condition: Register) -> Register {
    let [yes, no] = [Word::TRUE, Word::FALSE].map(|truth| code.immediate(truth));
    code.ins().select(condition, yes, no)
}

/// Finishes a comparison of a bignum and a fixnum, which the bignum's sign decides. Anything else
/// goes to `other`.
fn bignum_and_fixnum(
    code: &mut Emitter,
    prim: Prim,
    [left, right]: [Register; 2],
    other: ClifBlock,
) {
    let orders = [
        (left, right, IntCC::SignedLessThan),
        (right, left, IntCC::SignedGreaterThan),
    ];
    for (bignum, fixnum, sign_if_less) in orders {
        let next = code.block();
        code.require(fixnum, Kinds::ANY, Class::Kinds(Kinds::FIXNUM), next);
        code.require(bignum, Kinds::ANY, Class::Kinds(Kinds::BIGNUM), other);
        let result = if prim == Prim::Equal {
            code.immediate(Word::FALSE)
        } else {
            let signed_length = code.load(bignum, PAYLOAD_OFFSET as i32 - Tag::Atom as i32);
            let is_less = code.compare(sign_if_less, signed_length, 0);
            boolean(code, is_less)
        };
        code.end_slow(Some(result));
        code.switch_to(next);
    }
    code.jump(other, &[]);
}

/// Finishes a sum, a difference or a product of two inexact complex numbers. Anything else goes
/// to `other`.
fn complex(code: &mut Emitter, prim: Prim, operands: [Register; 2], [other, heap_full]: Targets) {
    if !matches!(prim, Prim::Add | Prim::Sub | Prim::Mul) {
        return code.jump(other, &[]);
    }
    let [[a, b], [c, d]] = operands.map(|number| {
        let is_no_atom = code.lacks_tag(number, Tag::Atom);
        code.branch_if(is_no_atom, other);
        let is_other_atom = code.lacks_float_parts(number);
        code.branch_if(is_other_atom, other);
        [0, 1].map(|index| code.float_part(number, index))
    });
    let parts = if prim == Prim::Mul {
        let [ac, bd, ad, bc] = [(a, c), (b, d), (a, d), (b, c)].map(|(x, y)| code.ins().fmul(x, y));
        [code.ins().fsub(ac, bd), code.ins().fadd(ad, bc)]
    } else {
        [(a, c), (b, d)].map(|(x, y)| code.float_operation(prim, x, y))
    };
    let result = code.try_make_atom(AtomKind::InexactComplex, &parts, heap_full);
    code.end_slow(Some(result));
}

/// Boxes a double that cannot be self-tagged.
pub(super) fn boxed_flonum(code: &mut Emitter) {
    let bits = code.begin_slow(1);
    let (attempt, heap_full) = (code.block(), code.cold_block());
    code.jump(attempt, &[]);
    code.switch_to(attempt);
    let flonum = code.try_make_atom(AtomKind::Flonum, &bits, heap_full);
    code.end_slow(Some(flonum));

    code.switch_to(heap_full);
    let site = code.word(AllocationSite::NONE.index() as i64);
    code.call_slow(Stub::Refill(AtomKind::Flonum.size(1)), &[site]);
    code.jump(attempt, &[]);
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
    let (_, unboxed) = code.try_unbox(value, !Kinds::FIXNUM, other);
    code.jump(done, &[unboxed]);

    code.switch_to(done);
    float
}
