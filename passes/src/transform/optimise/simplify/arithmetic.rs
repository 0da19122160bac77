//! The patterns of arithmetic. Most turn generic arithmetic into that of fixnums or doubles.

use hrac_ir::{Constant, Inst, Kinds, LiteralData, Op, Prim, Value};

use super::fact;
use crate::analysis::{Fact, Range};
use crate::rewrite::{Replacement, Rewriter};

/// The integers that doubles hold exactly, so that comparing as doubles does not round.
const EXACT_AS_DOUBLE: Range = Range::new(-(1 << 53), 1 << 53);

/// The primitive that does for fixnums what a generic one does, unless it overflows.
pub(crate) fn on_fixnums(generic: Prim) -> Option<Prim> {
    Some(match generic {
        Prim::Add => Prim::FxAdd,
        Prim::Sub => Prim::FxSub,
        Prim::Mul => Prim::FxMul,
        Prim::Quotient => Prim::FxQuotient,
        Prim::Remainder => Prim::FxRemainder,
        Prim::Modulo => Prim::FxModulo,
        Prim::Equal => Prim::Eq,
        Prim::Less => Prim::FxLess,
        Prim::LessEqual => Prim::FxLessEqual,
        _ => return None,
    })
}

/// The primitive that does for doubles what a generic one does.
pub(crate) fn on_doubles(generic: Prim) -> Option<Prim> {
    Some(match generic {
        Prim::Add => Prim::FlAdd,
        Prim::Sub => Prim::FlSub,
        Prim::Mul => Prim::FlMul,
        Prim::Div => Prim::FlDiv,
        Prim::Equal => Prim::FlEqual,
        Prim::Less => Prim::FlLess,
        Prim::LessEqual => Prim::FlLessEqual,
        _ => return None,
    })
}

/// The primitive and the operands of generic arithmetic on two numbers.
fn generic(inst: &Inst) -> Option<(Prim, [Value; 2])> {
    match (&inst.op, &inst.args[..]) {
        (&Op::Prim(prim), &[x, y]) if prim.row().checks_itself() => Some((prim, [x, y])),
        _ => None,
    }
}

/// Arithmetic on fixnums that cannot overflow needs no other case.
pub(super) fn use_fixnums(inst: &Inst, rewriter: &mut Rewriter) -> Option<Replacement> {
    let (prim, args) = generic(inst)?;
    let specialised = on_fixnums(prim)?;
    let operands = args.map(|arg| fact(rewriter, arg));
    let result = || Fact::of_result(inst, |index| operands[index], rewriter.module());
    let divides = matches!(prim, Prim::Quotient | Prim::Remainder | Prim::Modulo);
    // Equal integers are the same object if either is a fixnum.
    let wanted = match prim {
        Prim::Equal if operands.iter().any(|it| it.is(Kinds::FIXNUM)) => Kinds::EXACT,
        _ => Kinds::FIXNUM,
    };
    let is_safe = operands.iter().all(|operand| operand.is(wanted))
        && result().is(Kinds::FIXNUM | Kinds::BOOLEAN)
        && (!divides || operands[1].range.within(Range::POSITIVE));
    is_safe.then(|| Replacement::op(Op::Prim(specialised), &args))
}

/// Arithmetic on a flonum and a real number is that of doubles.
pub(super) fn use_doubles(inst: &Inst, rewriter: &mut Rewriter) -> Option<Replacement> {
    if inst.op == Op::Prim(Prim::ToFloat) && rewriter.kinds(inst.args[0]) == Kinds::FLONUM {
        return Some(Replacement::op(Op::Prim(Prim::Unbox), &inst.args));
    }
    let (prim, args) = generic(inst)?;
    let specialised = Op::Prim(on_doubles(prim)?);
    let compares = matches!(prim, Prim::Equal | Prim::Less | Prim::LessEqual);
    let converts_exactly = |&arg: &Value| {
        let operand = fact(rewriter, arg);
        operand.is(Kinds::FLONUM | Kinds::FIXNUM) && operand.range.within(EXACT_AS_DOUBLE)
    };
    let has_flonum = args.iter().any(|&arg| rewriter.kinds(arg) == Kinds::FLONUM);
    let may_be_complex = args
        .iter()
        .any(|&arg| rewriter.kinds(arg).contains(Kinds::COMPLEX));
    if !has_flonum || may_be_complex || compares && !args.iter().all(converts_exactly) {
        return None;
    }
    // The conversion fails on what is no number, just as the arithmetic would have.
    let doubles = args.map(|arg| rewriter.emit(Op::Prim(Prim::ToFloat), &[arg]));
    if compares {
        return Some(Replacement::op(specialised, &doubles));
    }
    let result = rewriter.emit(specialised, &doubles);
    Some(Replacement::op(Op::Prim(Prim::Box), &[result]))
}

/// A division by a power of two is a shift or a mask.
pub(super) fn reduce_division(inst: &Inst, rewriter: &mut Rewriter) -> Option<Replacement> {
    use Prim::{FxAnd, FxModulo, FxQuotient, FxRemainder, FxShiftRight};
    let Op::Prim(prim @ (FxQuotient | FxRemainder | FxModulo)) = inst.op else {
        return None;
    };
    let [dividend, divisor] = [0, 1].map(|index| Range::from(rewriter.range(inst.args[index])));
    let is_natural = dividend.within(Range::NATURAL);
    let power = divisor
        .single()
        .filter(|it| *it > 0 && it.count_ones() == 1);
    let (reduced, operand) = match (prim, power) {
        (FxQuotient, Some(power)) if is_natural => (FxShiftRight, power.ilog2().into()),
        (FxRemainder, Some(power)) if is_natural => (FxAnd, power - 1),
        (FxModulo, Some(power)) => (FxAnd, power - 1),
        (FxModulo, None) if is_natural => {
            return Some(Replacement::op(Op::Prim(FxRemainder), &inst.args));
        }
        _ => return None,
    };
    let operand = rewriter.constant(Constant::Fixnum(operand));
    Some(Replacement::op(Op::Prim(reduced), &[inst.args[0], operand]))
}

/// Adding zero and multiplying by one change nothing, and a conversion undoes its inverse.
pub(super) fn fold_identity(inst: &Inst, rewriter: &mut Rewriter) -> Option<Replacement> {
    let is = |value, number| rewriter.constant_of(value) == Some(Constant::Fixnum(number));
    let undo = |value, inverse| match rewriter.definition(value)? {
        (op, &[original]) if *op == Op::Prim(inverse) => Some(original),
        _ => None,
    };
    let Op::Prim(prim) = inst.op else { return None };
    Some(Replacement::Value(match (prim, &inst.args[..]) {
        (Prim::FxAdd | Prim::FxSub, &[x, y]) if is(y, 0) => x,
        (Prim::FxAdd, &[x, y]) if is(x, 0) => y,
        (Prim::FxMul, &[x, y]) if is(y, 1) => x,
        (Prim::FxMul, &[x, y]) if is(x, 1) => y,
        (Prim::Unbox, &[x]) => undo(x, Prim::Box)?,
        (Prim::CharToFixnum, &[x]) => undo(x, Prim::FixnumToChar)?,
        (Prim::FixnumToChar, &[x]) => undo(x, Prim::CharToFixnum)?,
        _ => return None,
    }))
}

/// The constant folding that ranges do not already do.
pub(super) fn fold_constants(inst: &Inst, rewriter: &mut Rewriter) -> Option<Replacement> {
    use Constant::{Char, Fixnum, Literal};
    let Op::Prim(prim) = inst.op else { return None };
    let constant = |index: usize| rewriter.constant_of(*inst.args.get(index)?);
    let folded = match (prim, constant(0)?, constant(1)) {
        (Prim::Unbox, Literal(literal), _) => match rewriter.module().literals[literal] {
            LiteralData::Flonum(bits) => Op::Float(bits),
            _ => return None,
        },
        (Prim::ToFloat, Fixnum(number), _) => Op::Float((number as f64).to_bits()),
        (Prim::CharToFixnum, Char(it), _) => Op::Const(Fixnum(u32::from(it).into())),
        (_, Fixnum(left), Some(Fixnum(right))) => Op::Const(Fixnum(match prim {
            Prim::FxAnd => left & right,
            Prim::FxOr => left | right,
            Prim::FxXor => left ^ right,
            Prim::FxShiftLeft => shift_left(left, right)?,
            Prim::FxRemainder => left.checked_rem(right)?,
            Prim::FxModulo => left.checked_rem_euclid(right)?,
            _ => return None,
        })),
        _ => return None,
    };
    Some(Replacement::op(folded, &[]))
}

/// The result of a shift, if it does not wrap around.
fn shift_left(number: i64, count: i64) -> Option<i64> {
    let shifted = number.checked_mul(2_i64.checked_pow(count.try_into().ok()?)?)?;
    (Constant::FIXNUM_MIN..=Constant::FIXNUM_MAX)
        .contains(&shifted)
        .then_some(shifted)
}
