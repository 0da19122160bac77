//! Turns generic arithmetic into that of fixnums or doubles where the operands allow it.

use hrac_ir::{Constant, Inst, Kinds, LiteralData, Op, Prim, Site, Value};

use super::rewrite::Rewriter;
use crate::optimise::facts::{self, Range};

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

impl Rewriter<'_> {
    pub(super) fn specialise_arithmetic(&mut self, prim: Prim, inst: &mut Inst) {
        if prim == Prim::ToFloat && self.fact(inst.args[0]).is(Kinds::FLONUM) {
            inst.op = Op::Prim(Prim::Unbox);
        } else if prim.row().checks_itself() && inst.args.len() == 2 {
            let specialised = self.use_fixnums(prim, inst) || self.use_doubles(prim, inst);
            (self.context).count("arithmetic specialised", specialised.into());
        }
        if let Op::Prim(prim @ (Prim::FxQuotient | Prim::FxRemainder | Prim::FxModulo)) = inst.op {
            self.reduce_division(prim, inst);
        }
    }

    fn use_fixnums(&mut self, prim: Prim, inst: &mut Inst) -> bool {
        let operands = [0, 1].map(|index| self.fact(inst.args[index]));
        let result = facts::result(&inst.op, |index| operands[index], self.module);
        let divides = matches!(prim, Prim::Quotient | Prim::Remainder | Prim::Modulo);
        // Equal integers are the same object if either is a fixnum.
        let wanted = match prim {
            Prim::Equal if operands.iter().any(|it| it.is(Kinds::FIXNUM)) => Kinds::EXACT,
            _ => Kinds::FIXNUM,
        };
        let safe = operands.iter().all(|operand| operand.is(wanted))
            && result.is(Kinds::FIXNUM | Kinds::BOOLEAN)
            && (!divides || operands[1].range.within(Range::POSITIVE));
        let Some(specialised) = on_fixnums(prim).filter(|_| safe) else {
            return false;
        };
        inst.op = Op::Prim(specialised);
        true
    }

    fn use_doubles(&mut self, prim: Prim, inst: &mut Inst) -> bool {
        let operands = [0, 1].map(|index| self.fact(inst.args[index]));
        let compares = matches!(prim, Prim::Equal | Prim::Less | Prim::LessEqual);
        let converts_exactly = |operand: &facts::Fact| {
            operand.is(Kinds::FLONUM | Kinds::FIXNUM) && operand.range.within(EXACT_AS_DOUBLE)
        };
        let safe = operands.iter().any(|operand| operand.is(Kinds::FLONUM))
            && (!compares || operands.iter().all(converts_exactly));
        let Some(specialised) = on_doubles(prim).filter(|_| safe) else {
            return false;
        };
        let doubles = [0, 1].map(|index| self.double(inst.args[index], inst.site));
        (inst.op, inst.args) = if compares {
            (Op::Prim(specialised), doubles[..].into())
        } else {
            let result = self.emit(Op::Prim(specialised), &doubles, inst.site);
            (Op::Prim(Prim::Box), [result][..].into())
        };
        true
    }

    /// Fails on what is no number just as the arithmetic would have.
    fn double(&mut self, number: Value, site: Site) -> Value {
        self.emit(Op::Prim(Prim::ToFloat), &[number], site)
    }

    /// Divides by a power of two with a shift or a mask.
    fn reduce_division(&mut self, prim: Prim, inst: &mut Inst) {
        let natural = self.fact(inst.args[0]).range.within(Range::NATURAL);
        let divisor = self.fact(inst.args[1]).range.single();
        let (reduced, operand) = match (prim, divisor.filter(|it| *it > 0 && it.count_ones() == 1))
        {
            (Prim::FxQuotient, Some(power)) if natural => {
                (Prim::FxShiftRight, power.ilog2().into())
            }
            (Prim::FxRemainder, Some(power)) if natural => (Prim::FxAnd, power - 1),
            (Prim::FxModulo, Some(power)) => (Prim::FxAnd, power - 1),
            (Prim::FxModulo, None) if natural => return inst.op = Op::Prim(Prim::FxRemainder),
            _ => return,
        };
        inst.op = Op::Prim(reduced);
        inst.args[1] = self.constant(Constant::Fixnum(operand));
    }

    /// Identities, and the folding that ranges do not already do.
    pub(super) fn fold_arithmetic(&mut self, prim: Prim, args: &[Value]) -> Option<Value> {
        use Constant::{Char, Fixnum};
        let constant = |index: usize| self.constant_of(*args.get(index)?);
        let undoes = |inverse| match self.definition(args[0])? {
            (op, inner) if *op == Op::Prim(inverse) => Some(inner[0]),
            _ => None,
        };
        let folded = match (prim, constant(0), constant(1)) {
            (Prim::FxAdd | Prim::FxSub, _, Some(Fixnum(0))) | (Prim::FxMul, _, Some(Fixnum(1))) => {
                return Some(args[0]);
            }
            (Prim::FxAdd, Some(Fixnum(0)), _) | (Prim::FxMul, Some(Fixnum(1)), _) => {
                return Some(args[1]);
            }
            (Prim::Unbox, None, _) => return undoes(Prim::Box),
            (Prim::CharToFixnum, None, _) => return undoes(Prim::FixnumToChar),
            (Prim::FixnumToChar, None, _) => return undoes(Prim::CharToFixnum),
            (Prim::Unbox, ..) => match self.literal_of(args[0])? {
                &LiteralData::Flonum(bits) => Op::Float(bits),
                _ => return None,
            },
            (Prim::ToFloat, Some(Fixnum(number)), _) => Op::Float((number as f64).to_bits()),
            (Prim::CharToFixnum, Some(Char(it)), _) => Op::Const(Fixnum(u32::from(it).into())),
            (_, Some(Fixnum(left)), Some(Fixnum(right))) => Op::Const(Fixnum(match prim {
                Prim::FxAnd => left & right,
                Prim::FxOr => left | right,
                Prim::FxXor => left ^ right,
                Prim::FxRemainder => left.checked_rem(right)?,
                Prim::FxModulo => left.checked_rem_euclid(right)?,
                _ => return None,
            })),
            _ => return None,
        };
        Some(self.intern(folded))
    }
}
