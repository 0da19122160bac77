//! What each op gives, from what is known of its operands.

use hrac_ir::{Kinds, Module, Op, Prim};

use super::branch_facts::claims_of_comparison;
use super::fact::Fact;
use crate::analysis::ranges::Range;

/// No object is longer than the address space.
const LENGTHS: Range = Range::new(0, 1 << 56);

impl Fact {
    /// The values that an op with a result may give. More operands never give fewer.
    pub(crate) fn of_result(op: &Op, operand: impl Fn(usize) -> Fact, module: &Module) -> Fact {
        let known = match *op {
            Op::Const(constant) => Some(Fact::of_constant(constant, module)),
            Op::Alloc(shape) => Some(Fact::of_class(module.class_of(shape), module)),
            Op::Is(class) => Some(boolean(|outcome| {
                if outcome {
                    !operand(0).meet(Fact::of_class(class, module)).is_nothing()
                } else {
                    !operand(0).without(class).is_nothing()
                }
            })),
            Op::Prim(prim) => {
                let operand = |index| operand(index).only(prim.row().operand(index).0.kinds());
                primitive(prim, operand, module)
            }
            _ => None,
        };
        known.unwrap_or_else(|| op.result(module).map_or(Fact::NOTHING, Fact::of_type))
    }
}

fn primitive(prim: Prim, operand: impl Fn(usize) -> Fact, module: &Module) -> Option<Fact> {
    use Prim::*;
    let generic = |operation| arithmetic(operand(0), operand(1), operation);
    let whole = |index| operand(index).only(!Kinds::RATIO);
    let division = |operation| arithmetic(whole(0), whole(1), operation);
    let wrapping = |operation| match generic(operation) {
        exact if exact.kinds.contains(Kinds::BIGNUM) => Fact::of_kinds(Kinds::FIXNUM),
        exact => exact,
    };
    let fits = |operation| {
        let kinds = generic(operation).kinds;
        boolean(|fits| kinds.contains(if fits { Kinds::FIXNUM } else { Kinds::BIGNUM }))
    };
    Some(match prim {
        Add => generic(Range::sum),
        Sub => generic(Range::difference),
        Mul => generic(Range::product),
        Div => match generic(|_, _| Range::ALL) {
            ratio if ratio.range.is_empty() => ratio,
            ratio => ratio.join(Fact::of_kinds(Kinds::RATIO)),
        },
        Quotient => division(Range::quotient),
        Remainder => division(Range::remainder),
        Modulo => division(Range::modulo),
        FxAdd => wrapping(Range::sum),
        FxSub => wrapping(Range::difference),
        FxMul => wrapping(Range::product),
        FxQuotient => wrapping(Range::quotient),
        FxRemainder => wrapping(Range::remainder),
        FxModulo => wrapping(Range::modulo),
        FxAnd => wrapping(|a, b| mask(a).meet(mask(b))),
        FxShiftRight => wrapping(shifted_right),
        FxAddFits => fits(Range::sum),
        FxSubFits => fits(Range::difference),
        FxMulFits => fits(Range::product),
        VectorLength | StringLength | BytevectorLength => Fact::of_range(LENGTHS),
        BytevectorRef => Fact::of_range(Range::new(0, u8::MAX.into())),
        CharToFixnum => Fact::of_range(Range::new(0, char::MAX as i128)),
        Eq | Equal | Less | LessEqual | FxLess | FxLessEqual => boolean(|outcome| {
            claims_of_comparison(prim, outcome).is_some_and(|[claim, _]| {
                !claim.refine(operand(0), operand(1), module).is_nothing()
            })
        }),
        _ => return None,
    })
}

/// The outcomes that are `possible`.
fn boolean(possible: impl Fn(bool) -> bool) -> Fact {
    let mut kinds = Kinds::empty();
    kinds.set(Kinds::TRUE, possible(true));
    kinds.set(Kinds::FALSE, possible(false));
    Fact::of_kinds(kinds)
}

/// A flonum operand makes a flonum, a ratio any exact number, and two integers an integer.
fn arithmetic(left: Fact, right: Fact, operation: fn(Range, Range) -> Range) -> Fact {
    if left.is_nothing() || right.is_nothing() {
        return Fact::NOTHING;
    }
    let either = left.kinds | right.kinds;
    let inexact = Fact::of_kinds(either & Kinds::FLONUM);
    if left.is(Kinds::FLONUM) || right.is(Kinds::FLONUM) {
        inexact
    } else if either.contains(Kinds::RATIO) {
        inexact.join(Fact::of_kinds(Kinds::EXACT))
    } else {
        inexact.join(Fact::of_range(operation(left.range, right.range)))
    }
}

/// The range of a bitwise and with a member of `range`.
fn mask(range: Range) -> Range {
    if range.within(Range::NATURAL) {
        Range::new(0, range.high())
    } else {
        Range::FIXNUMS
    }
}

fn shifted_right(range: Range, amount: Range) -> Range {
    match amount.single() {
        Some(bits @ 0..=62) => Range::new(range.low() >> bits, range.high() >> bits),
        _ => Range::new(range.low().min(0), range.high().max(0)),
    }
}
