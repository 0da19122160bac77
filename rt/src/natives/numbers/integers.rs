//! Functions of exact integers of any size: roots, powers, divisors and bits.

use dashu_int::ops::SquareRoot;
use hrac_abi::layout::Value;
use hrac_numbers::exact::{IBig, Integer, gcd};

use super::{integer, limbs};
use crate::atoms;
use crate::natives::{Outcome, expected};

/// The most bits that one power or shift may make. Their scratch space is outside the heap, and so
/// beyond the reach of its limit. The library's `expt` holds complex numbers to the same.
const MAX_BITS: f64 = (1_u64 << 32) as f64;

fn big(value: Value) -> IBig {
    integer(&value).to_big()
}

/// `count`, provided that so many times `bits_each` is a reasonable size for a result. It may collect.
fn bounded(count: Integer, bits_each: f64) -> Outcome<usize> {
    let count = count.to_i64().and_then(|count| u64::try_from(count).ok());
    let count = count.filter(|&count| count as f64 * bits_each <= MAX_BITS);
    let count = count.ok_or("the result is too large")?;
    atoms::require_room((count as f64 * bits_each) as usize / 8);
    Ok(count as usize)
}

fallible! {
    fn hrac_integer_sqrt(number) {
        if integer(&number).is_negative() {
            return Err(expected("an integer that is not negative", number));
        }
        Ok(match number.as_fixnum() {
            Some(small) => Value::fixnum(small.isqrt()),
            None => atoms::integer(&IBig::from(big(number).sqrt())),
        })
    }

    fn hrac_integer_power(base, exponent) {
        let small = || base.as_fixnum()?.checked_pow(exponent.as_fixnum()?.try_into().ok()?);
        if let Some(power) = small().and_then(Value::checked_fixnum) {
            return Ok(power);
        }
        let exponent = integer(&exponent);
        let exponent = match integer(&base).bits() {
            // The powers of 0, 1 and -1 repeat.
            0 | 1 if exponent > 0.into() => 2 - exponent.low_bits() as usize % 2,
            ..=64 => bounded(exponent, integer(&base).abs().nearest_float().log2())?,
            bits => bounded(exponent, bits as f64)?,
        };
        Ok(atoms::integer(&big(base).pow(exponent)))
    }

    fn hrac_shift(number, count) {
        let (number, count) = (integer(&number), integer(&count));
        Ok(if number == 0.into() {
            Value::fixnum(0)
        } else if count.is_negative() {
            limbs::shift_right(number, count.to_i64().map_or(u64::MAX, i64::unsigned_abs))
        } else {
            limbs::shift_left(number, bounded(count, 1.0)?)
        })
    }
}

#[unsafe(no_mangle)]
extern "C" fn hrac_gcd(left: Value, right: Value) -> Value {
    atoms::integer(&gcd(&big(left), &big(right)))
}

#[unsafe(no_mangle)]
extern "C" fn hrac_integer_length(number: Value) -> Value {
    let number = integer(&number);
    // In two's complement, the negative of a power of two is one bit shorter than that power.
    let is_shorter = number.is_negative() && number.trailing_zeros() == Some(number.bits() - 1);
    Value::fixnum(number.bits() as i64 - i64::from(is_shorter))
}

#[unsafe(no_mangle)]
extern "C" fn hrac_bitwise_and(left: Value, right: Value) -> Value {
    for (mask, other) in [(left, right), (right, left)] {
        if let Some(mask @ 0..) = mask.as_fixnum() {
            return Value::fixnum(mask & integer(&other).low_bits().cast_signed());
        }
    }
    atoms::integer(&(big(left) & big(right)))
}

#[unsafe(no_mangle)]
extern "C" fn hrac_bitwise_or(left: Value, right: Value) -> Value {
    atoms::integer(&(big(left) | big(right)))
}

#[unsafe(no_mangle)]
extern "C" fn hrac_bitwise_xor(left: Value, right: Value) -> Value {
    atoms::integer(&(big(left) ^ big(right)))
}
