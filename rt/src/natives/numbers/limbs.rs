//! Arithmetic on exact integers in place in the heap.
//!
//! The bignum crate works on its own copies. For a sum, a shift, or a short product or
//! quotient, making those costs more than the arithmetic, so such cases are done here.

use hrac_abi::layout::Value;
use hrac_numbers::exact::{Integer, shift_limbs_left, shift_limbs_right, short_division};

use crate::atoms;

/// The most limbs in the shorter factor of a product that is not left to the crate.
const MAX_SHORT_LIMBS: usize = 16;

/// What is wanted of a division.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Division {
    Quotient,
    Remainder,
    Modulo,
}

#[inline(always)]
pub(super) fn add(left: Integer, right: Integer) -> Value {
    let (larger, smaller) = if left.abs() < right.abs() {
        (right, left)
    } else {
        (left, right)
    };
    let (long, short) = (larger.limbs(), smaller.limbs());
    atoms::integer_with(larger.is_negative(), long.len() + 1, |result| {
        if larger.is_negative() == smaller.is_negative() {
            ripple(result, long, short, u64::carrying_add);
        } else {
            ripple(result, long, short, u64::borrowing_sub);
        }
    })
}

#[inline]
pub(super) fn multiply(left: Integer, right: Integer) -> Value {
    let (mut long, mut short) = (left.limbs(), right.limbs());
    if long.len() < short.len() {
        (long, short) = (short, long);
    }
    if short.len() > MAX_SHORT_LIMBS {
        return atoms::integer(&(left.to_big() * right.to_big()));
    } else if short.is_empty() {
        return Value::fixnum(0);
    }
    let negative = left.is_negative() != right.is_negative();
    atoms::integer_with(negative, long.len() + short.len(), |result| {
        let mut carry = 0;
        for (product, limb) in result.iter_mut().zip(long) {
            (*product, carry) = limb.carrying_mul(short[0], carry);
        }
        result[long.len()] = carry;
        for (shift, &factor) in short.iter().enumerate().skip(1) {
            let mut carry = 0;
            for (sum, limb) in result[shift..].iter_mut().zip(long) {
                (*sum, carry) = limb.carrying_mul_add(factor, *sum, carry);
            }
            result[shift + long.len()] = carry;
        }
    })
}

/// Divides by a divisor that is not zero.
#[inline(always)]
pub(super) fn divide(dividend: Integer, divisor: Integer, wanted: Division) -> Value {
    let signs_differ = dividend.is_negative() != divisor.is_negative();
    let finish = |remainder: Integer| {
        if wanted == Division::Modulo && signs_differ && remainder != 0.into() {
            add(remainder, divisor)
        } else {
            atoms::integer(remainder)
        }
    };
    if dividend.abs() < divisor.abs() {
        return if wanted == Division::Quotient {
            Value::fixnum(0)
        } else {
            finish(dividend)
        };
    }
    let low_limb;
    let dividend = match divisor.limbs() {
        // Only the low bits decide the remainder by a power of two.
        [limb] if limb.is_power_of_two() && wanted != Division::Quotient => {
            low_limb = [dividend.limbs()[0] & (limb - 1) | limb];
            Integer::new(dividend.is_negative(), &low_limb)
        }
        _ => dividend,
    };
    let mut scratch = [0; _];
    match (short_division(dividend, divisor, &mut scratch), wanted) {
        (Some([quotient, _]), Division::Quotient) => atoms::integer(quotient),
        (Some([_, remainder]), _) => finish(remainder),
        (None, Division::Quotient) => atoms::integer(&(dividend.to_big() / divisor.to_big())),
        (None, _) => finish(Integer::from(&(dividend.to_big() % divisor.to_big()))),
    }
}

pub(super) fn shift_left(number: Integer, count: usize) -> Value {
    let (limbs, zeros) = (number.limbs(), count / 64);
    atoms::integer_with(number.is_negative(), zeros + limbs.len() + 1, |result| {
        result[..zeros].fill(0);
        shift_limbs_left(&mut result[zeros..], limbs, count as u32 % 64);
    })
}

/// Divides by a power of two, rounding down.
pub(super) fn shift_right(number: Integer, count: u64) -> Value {
    let kept = number
        .limbs()
        .get((count / 64) as usize..)
        .unwrap_or_default();
    let rounds_away = number.is_negative() && number.trailing_zeros() < Some(count);
    atoms::integer_with(number.is_negative(), kept.len() + 1, |result| {
        result[..kept.len()].copy_from_slice(kept);
        result[kept.len()] = 0;
        shift_limbs_right(result, count as u32 % 64);
        let mut carry = rounds_away;
        for limb in result {
            (*limb, carry) = limb.carrying_add(0, carry);
        }
    })
}

/// Adds or subtracts, with a `step` that takes and gives a carry. The result is one limb longer.
#[inline]
fn ripple(
    result: &mut [u64],
    long: &[u64],
    short: &[u64],
    step: impl Fn(u64, u64, bool) -> (u64, bool),
) {
    let mut carry = false;
    for ((limb, &left), &right) in result.iter_mut().zip(long).zip(short) {
        (*limb, carry) = step(left, right, carry);
    }
    for (limb, &left) in result.iter_mut().zip(long).skip(short.len()) {
        (*limb, carry) = step(left, 0, carry);
    }
    result[long.len()] = carry.into();
}
