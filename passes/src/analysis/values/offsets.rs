//! Values that differ from others by a constant.

use hrac_ir::{Constant, Op, Prim, Value};

use crate::analysis::{Code, Range};

const MAX_TERMS: usize = 4;

/// Another value, and the constant that is added to it to give `value`.
pub(crate) fn as_sum(code: Code, mut value: Value) -> (Value, Range) {
    let constant = |value| match code.constant(value)? {
        Constant::Fixnum(number) => Some(Range::from(number..=number)),
        _ => None,
    };
    let mut added = Range::from(0..=0);
    for _ in 0..MAX_TERMS {
        let definition = code.defining_inst(value).map(|it| (&it.op, &it.args[..]));
        let Some((Op::Prim(prim), &[left, right])) = definition else {
            break;
        };
        (value, added) = match (prim, constant(left), constant(right)) {
            (Prim::FxAdd | Prim::Add, _, Some(term)) => (left, added.sum(term)),
            (Prim::FxAdd | Prim::Add, Some(term), _) => (right, added.sum(term)),
            (Prim::FxSub | Prim::Sub, _, Some(term)) => (left, added.difference(term)),
            _ => break,
        };
    }
    (value, added)
}
