//! The local rules of `simplify`, apart from those of arithmetic.

use hrac_ir::{Class, Constant, Inst, Kinds, Op, Prim, Shape};

use super::{arithmetic, fact};
use crate::analysis::Range;
use crate::rewrite::{Pattern, Replacement, Rewriter};

/// The first that matches is applied.
pub(super) const PATTERNS: [Pattern; 10] = [
    Pattern::new("checks removed", remove_check),
    Pattern::new("checks removed", read_initialised_global),
    Pattern::new("calls made direct", call_directly),
    Pattern::new("instructions folded", fold_eq),
    Pattern::new("instructions folded", fold_vector_length),
    Pattern::new("arithmetic specialised", arithmetic::use_fixnums),
    Pattern::new("arithmetic specialised", arithmetic::use_doubles),
    Pattern::new("divisions reduced", arithmetic::reduce_division),
    Pattern::new("instructions folded", arithmetic::fold_identity),
    Pattern::new("instructions folded", arithmetic::fold_constants),
];

/// A check that always passes does nothing.
fn remove_check(inst: &Inst, rewriter: &mut Rewriter) -> Option<Replacement> {
    let passes = match (&inst.op, &inst.args[..]) {
        (&Op::Check(class), &[checked]) => fact(rewriter, checked).without(class).is_nothing(),
        (Op::Prim(Prim::CheckIndex), &[index, length]) => {
            let [index, length] = [index, length].map(|value| Range::from(rewriter.range(value)));
            index.within(Range::NATURAL) && index.high() < length.low()
        }
        _ => false,
    };
    passes.then_some(Replacement::Nothing)
}

/// A global with an initial value is never unbound.
fn read_initialised_global(inst: &Inst, rewriter: &mut Rewriter) -> Option<Replacement> {
    let Op::GlobalGetChecked(global) = inst.op else {
        return None;
    };
    let initial = rewriter.module().globals[global].initial;
    initial.map(|_| Replacement::op(Op::GlobalGet(global), &[]))
}

/// A call of a closure whose shape is known is a call of its function.
fn call_directly(inst: &Inst, rewriter: &mut Rewriter) -> Option<Replacement> {
    let (Op::CallClosure, [closure, arguments @ ..]) = (&inst.op, &inst.args[..]) else {
        return None;
    };
    let is_procedure = rewriter.kinds(*closure) == Kinds::PROCEDURE;
    let shape = rewriter.shape(*closure).filter(|_| is_procedure)?;
    let clause = rewriter.module().shapes[shape].clause_for(arguments.len())?;
    let mut args = inst.args.clone();
    if clause.rest {
        let empty = rewriter.constant(Constant::Empty);
        let cons = |list, element| rewriter.emit(Op::Alloc(Shape::PAIR), &[element, list]);
        let list = args.drain(1 + clause.required..).rfold(empty, cons);
        args.push(list);
    }
    Some(Replacement::Op(Op::Call(clause.function), args))
}

/// `eq?` with `#f` is a test for it. That of two constants, or of a value with itself, is known.
fn fold_eq(inst: &Inst, rewriter: &mut Rewriter) -> Option<Replacement> {
    let (Op::Prim(Prim::Eq), &[left, right]) = (&inst.op, &inst.args[..]) else {
        return None;
    };
    let is_false = |other| Replacement::op(Op::Is(Class::Kinds(Kinds::FALSE)), &[other]);
    match [left, right].map(|value| rewriter.constant_of(value)) {
        _ if left == right => Some(Replacement::constant(Constant::Boolean(true))),
        [Some(_), Some(_)] => Some(Replacement::constant(Constant::Boolean(false))),
        [Some(Constant::Boolean(false)), _] => Some(is_false(right)),
        [_, Some(Constant::Boolean(false))] => Some(is_false(left)),
        _ => None,
    }
}

/// A vector has the length that it was made with.
fn fold_vector_length(inst: &Inst, rewriter: &mut Rewriter) -> Option<Replacement> {
    let (Op::Prim(Prim::VectorLength), &[vector]) = (&inst.op, &inst.args[..]) else {
        return None;
    };
    let length = match rewriter.definition(vector)? {
        (Op::Prim(Prim::MakeVector), args) => return Some(Replacement::Value(args[0])),
        (Op::Prim(Prim::Vector), args) => args.len(),
        (&Op::Const(Constant::Literal(it)), _) => rewriter.module().literals[it].fields().len(),
        _ => return None,
    };
    Some(Replacement::constant(Constant::Fixnum(
        length.try_into().ok()?,
    )))
}
