//! Functions of exact integers of any size: roots, powers, divisors and bits.

use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{Pow, Signed, ToPrimitive, Zero};

use super::{Outcome, expected, ratios};
use crate::atoms::{self, View};
use crate::layout::Value;

/// The most bits that one power or shift may make. Their scratch space is outside the heap, and so
/// beyond the reach of its limit.
const MAX_BITS: u64 = 1 << 32;

/// The number of an operand that its row says is an exact integer.
fn integer(value: Value) -> BigInt {
    match value.view() {
        View::Fixnum(number) => number.into(),
        View::Bignum(number) => number,
        _ => BigInt::ZERO,
    }
}

/// `count`, provided that so many times `bits_each` is a reasonable size for a result.
fn bounded(count: &BigInt, bits_each: u64) -> Outcome<u64> {
    let fits = |count: &u64| count.saturating_mul(bits_each) <= MAX_BITS;
    (count.to_u64().filter(fits)).ok_or_else(|| "the result is too large".into())
}

/// The root of the upper half of the bits is so close that one step of Newton's method leaves it at
/// most one too large. The crate takes every step at full size.
fn sqrt(number: &BigInt) -> BigInt {
    if let Some(number) = number.to_u128() {
        return number.isqrt().into();
    }
    let quarter = (number.bits() - 1) / 4;
    let guess = (sqrt(&(number >> (2 * quarter))) + 1) << quarter;
    let root: BigInt = (number / &guess + guess) >> 1;
    if &root * &root > *number {
        root - 1
    } else {
        root
    }
}

fallible! {
    fn hrac_integer_sqrt(number) {
        match number.view() {
            View::Fixnum(number @ 0..) => Ok(Value::fixnum(number.isqrt())),
            View::Bignum(number) if number.is_positive() => Ok(atoms::integer(&sqrt(&number))),
            _ => Err(expected("an integer that is not negative", number)),
        }
    }

    fn hrac_integer_power(base, exponent) {
        let small = || base.as_fixnum()?.checked_pow(exponent.as_fixnum()?.to_u32()?);
        if let Some(power) = small().and_then(Value::checked_fixnum) {
            return Ok(power);
        }
        let (base, exponent) = (integer(base), integer(exponent));
        let exponent = match base.bits() {
            // The powers of 0, 1 and -1 repeat.
            0 | 1 if exponent.is_positive() => 2 - u64::from(exponent.is_odd()),
            bits => bounded(&exponent, bits.saturating_sub(1))?,
        };
        Ok(atoms::integer(&Pow::pow(base, exponent)))
    }

    fn hrac_shift(number, count) {
        let (number, count) = (integer(number), integer(count));
        Ok(atoms::integer(&if number.is_zero() {
            number
        } else if count.is_negative() {
            let count = (-count).to_u64().unwrap_or(u64::MAX).min(number.bits());
            number >> count
        } else {
            number << bounded(&count, 1)?
        }))
    }
}

#[unsafe(no_mangle)]
extern "C" fn hrac_gcd(left: Value, right: Value) -> Value {
    atoms::integer(&ratios::gcd(&integer(left), &integer(right)))
}

#[unsafe(no_mangle)]
extern "C" fn hrac_integer_length(number: Value) -> Value {
    let number = integer(number);
    let magnitude = if number.is_negative() {
        !number
    } else {
        number
    };
    Value::fixnum(magnitude.bits() as i64)
}

#[unsafe(no_mangle)]
extern "C" fn hrac_bitwise_and(left: Value, right: Value) -> Value {
    atoms::integer(&(integer(left) & integer(right)))
}

#[unsafe(no_mangle)]
extern "C" fn hrac_bitwise_or(left: Value, right: Value) -> Value {
    atoms::integer(&(integer(left) | integer(right)))
}

#[unsafe(no_mangle)]
extern "C" fn hrac_bitwise_xor(left: Value, right: Value) -> Value {
    atoms::integer(&(integer(left) ^ integer(right)))
}
