//! Arithmetic on exact integers in place in the heap.
//!
//! The bignum crate works on its own copies. For a sum, or a product or quotient with a short
//! operand, making those costs more than the arithmetic, so such cases are done here.

use hrac_abi::layout::Value;
use hrac_numbers::exact::Integer;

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

#[inline]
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
    if wanted == Division::Quotient {
        return atoms::integer(&(dividend.to_big() / divisor.to_big()));
    }
    let low_limb;
    let dividend = match divisor.limbs() {
        // Only the low bits decide the remainder by a power of two.
        [limb] if limb.is_power_of_two() => {
            low_limb = [dividend.limbs()[0] & (limb - 1) | limb];
            Integer::new(dividend.is_negative(), &low_limb)
        }
        _ => dividend,
    };
    finish(Integer::from(&(dividend.to_big() % divisor.to_big())))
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
