//! Arithmetic on any numbers: what generated code calls when its inline cases do not apply.

use std::cmp::Ordering;

use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::{ToPrimitive, Zero};

use super::limbs::{Division, Integer};
use super::{Outcome, expected, ratios};
use crate::atoms::{self, View};
use crate::layout::{Tag, Value};

const DIVISION_BY_ZERO: &str = "division by zero";

/// Two numbers, in the narrowest representation that holds both.
enum Operands<'a> {
    Integers(Integer<'a>, Integer<'a>),
    Ratios(BigRational, BigRational),
    Floats(f64, f64),
}

impl<'a> Operands<'a> {
    #[inline]
    fn of(left: &'a Value, right: &'a Value) -> Outcome<Operands<'a>> {
        Ok(match (Integer::of(left), Integer::of(right)) {
            (Some(left), Some(right)) => Operands::Integers(left, right),
            _ if left.is(Tag::Flonum) || right.is(Tag::Flonum) => {
                Operands::Floats(nearest_float(*left)?, nearest_float(*right)?)
            }
            _ => Operands::Ratios(exact(*left)?, exact(*right)?),
        })
    }
}

fn nearest_float(number: Value) -> Outcome<f64> {
    let nearest = match number.view() {
        View::Flonum(number) => Some(number),
        View::Fixnum(number) => number.to_f64(),
        View::Bignum(number) => number.to_f64(),
        View::Ratio(number) => ratios::nearest_float(&number),
        _ => None,
    };
    nearest.ok_or_else(|| expected("a number", number))
}

/// The exact value of a finite number.
fn exact(number: Value) -> Outcome<BigRational> {
    match number.view() {
        View::Fixnum(integer) => Ok(BigInt::from(integer).into()),
        View::Bignum(integer) => Ok(integer.into()),
        View::Ratio(ratio) => Ok(ratio),
        View::Flonum(float) => {
            BigRational::from_float(float).ok_or_else(|| expected("a finite number", number))
        }
        _ => Err(expected("a number", number)),
    }
}

/// Divides integers, exact or not.
fn divide(dividend: Value, divisor: Value, wanted: Division) -> Outcome {
    let is_whole = |number: Value| match number.as_flonum() {
        Some(float) => float.fract() == 0.0,
        None => Integer::of(&number).is_some(),
    };
    if let Some(culprit) = [dividend, divisor]
        .into_iter()
        .find(|&number| !is_whole(number))
    {
        return Err(expected("an integer", culprit));
    }
    if divisor == Value::fixnum(0) || divisor.as_flonum() == Some(0.0) {
        return Err(DIVISION_BY_ZERO.into());
    }
    if let (Some(dividend), Some(divisor)) = (Integer::of(&dividend), Integer::of(&divisor)) {
        return Ok(dividend.divide(divisor, wanted));
    }
    let (dividend, divisor) = (nearest_float(dividend)?, nearest_float(divisor)?);
    Ok(atoms::flonum(match wanted {
        Division::Quotient => {
            let multiple = (dividend - dividend % divisor).copysign(dividend);
            (multiple / divisor).round()
        }
        Division::Remainder => float_remainder(dividend, divisor),
        Division::Modulo => float_modulo(dividend, divisor),
    }))
}

/// The ratio of two fixnums, unless the divisor is zero or the ratio is a bignum.
fn ratio_of_fixnums(dividend: Value, divisor: Value) -> Option<Value> {
    let (dividend, divisor) = (dividend.as_fixnum()?, divisor.as_fixnum()?);
    if dividend.checked_rem(divisor)? == 0 {
        return Value::checked_fixnum(dividend / divisor);
    }
    let ratio = ratios::reduced(dividend * divisor.signum(), divisor.abs());
    Some(atoms::rational(&ratio))
}

/// Unlike `%`, never a negative zero.
fn float_remainder(dividend: f64, divisor: f64) -> f64 {
    dividend % divisor + 0.0
}

fn float_modulo(dividend: f64, divisor: f64) -> f64 {
    let remainder = float_remainder(dividend, divisor);
    if remainder == 0.0 || (remainder < 0.0) == (divisor < 0.0) {
        remainder
    } else {
        remainder + divisor
    }
}

/// The order of two numbers, without rounding; none if either is a NaN.
fn compare(left: Value, right: Value) -> Outcome<Option<Ordering>> {
    Ok(match Operands::of(&left, &right)? {
        Operands::Integers(left, right) => Some(left.compare(right)),
        Operands::Ratios(left, right) => Some(ratios::compare(&left, &right)),
        // Rounding keeps order, so only a tie needs a closer look.
        Operands::Floats(left, right) if left != right => left.partial_cmp(&right),
        Operands::Floats(tie, _) => Some(match (is_float_exactly(left), is_float_exactly(right)) {
            (true, true) => Ordering::Equal,
            (true, false) if tie.is_infinite() => tie.total_cmp(&0.0),
            (false, true) if tie.is_infinite() => tie.total_cmp(&0.0).reverse(),
            _ => ratios::compare(&exact(left)?, &exact(right)?),
        }),
    })
}

/// Whether a number is plainly the same as its nearest double.
fn is_float_exactly(number: Value) -> bool {
    let is_short = |integer: i64| integer.unsigned_abs() >> f64::MANTISSA_DIGITS == 0;
    number.as_flonum().is_some() || number.as_fixnum().is_some_and(is_short)
}

fallible! {
    fn hrac_add(left, right) {
        Ok(match Operands::of(&left, &right)? {
            Operands::Integers(left, right) => left.add(right),
            Operands::Ratios(left, right) => atoms::rational(&ratios::add(&left, &right)),
            Operands::Floats(left, right) => atoms::flonum(left + right),
        })
    }

    fn hrac_sub(left, right) {
        Ok(match Operands::of(&left, &right)? {
            Operands::Integers(left, right) => left.subtract(right),
            Operands::Ratios(left, right) => atoms::rational(&ratios::add(&left, &-right)),
            Operands::Floats(left, right) => atoms::flonum(left - right),
        })
    }

    fn hrac_mul(left, right) {
        Ok(match Operands::of(&left, &right)? {
            Operands::Integers(left, right) => left.multiply(right),
            Operands::Ratios(left, right) => atoms::rational(&ratios::multiply(&left, &right)),
            Operands::Floats(left, right) => atoms::flonum(left * right),
        })
    }

    fn hrac_div(dividend, divisor) {
        if let Operands::Floats(left, right) = Operands::of(&dividend, &divisor)? {
            return Ok(atoms::flonum(left / right));
        }
        if let Some(quotient) = ratio_of_fixnums(dividend, divisor) {
            return Ok(quotient);
        }
        let (dividend, divisor) = (exact(dividend)?, exact(divisor)?);
        if divisor.is_zero() {
            return Err(DIVISION_BY_ZERO.into());
        }
        Ok(atoms::rational(&ratios::multiply(&dividend, &divisor.recip())))
    }

    fn hrac_quotient(dividend, divisor) {
        divide(dividend, divisor, Division::Quotient)
    }

    fn hrac_remainder(dividend, divisor) {
        divide(dividend, divisor, Division::Remainder)
    }

    fn hrac_modulo(dividend, divisor) {
        divide(dividend, divisor, Division::Modulo)
    }

    fn hrac_equal(left, right) {
        Ok(Value::boolean(compare(left, right)?.is_some_and(Ordering::is_eq)))
    }

    fn hrac_less(left, right) {
        Ok(Value::boolean(compare(left, right)?.is_some_and(Ordering::is_lt)))
    }

    fn hrac_less_equal(left, right) {
        Ok(Value::boolean(compare(left, right)?.is_some_and(Ordering::is_le)))
    }

    fn hrac_fl_to_exact(number) {
        match number.as_flonum() {
            Some(float) if float.abs() < 1e18 && float as i64 as f64 == float => {
                Ok(Value::fixnum(float as i64))
            }
            _ => Ok(atoms::rational(&exact(number)?)),
        }
    }

    fn hrac_numerator(number) {
        Ok(atoms::integer(exact(number)?.numer()))
    }

    fn hrac_denominator(number) {
        Ok(atoms::integer(exact(number)?.denom()))
    }
}

#[unsafe(no_mangle)]
extern "C" fn hrac_to_float(number: Value) -> f64 {
    nearest_float(number).unwrap_or(f64::NAN)
}
