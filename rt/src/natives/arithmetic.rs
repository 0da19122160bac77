//! Arithmetic on any numbers: what generated code calls when its inline cases do not apply.

use std::cmp::Ordering;

use num_bigint::BigInt;
use num_integer::Integer;
use num_rational::BigRational;
use num_traits::{ToPrimitive, Zero};

use super::{Outcome, expected, ratios};
use crate::atoms::{self, View};
use crate::layout::Value;

const DIVISION_BY_ZERO: &str = "division by zero";

/// Two numbers, in the narrowest representation that holds both.
enum Operands {
    /// The product of two of these does not overflow.
    Small(i128, i128),
    Integers(BigInt, BigInt),
    Ratios(BigRational, BigRational),
    Floats(f64, f64),
}

impl Operands {
    fn of(left: Value, right: Value) -> Outcome<Operands> {
        if let (Some(left), Some(right)) = (left.as_fixnum(), right.as_fixnum()) {
            return Ok(Operands::Small(left.into(), right.into()));
        }
        Ok(match (left.view(), right.view()) {
            (View::Bignum(left), View::Bignum(right)) => Operands::Integers(left, right),
            (View::Bignum(left), View::Fixnum(right)) => Operands::Integers(left, right.into()),
            (View::Fixnum(left), View::Bignum(right)) => Operands::Integers(left.into(), right),
            (View::Flonum(_), _) | (_, View::Flonum(_)) => {
                Operands::Floats(nearest_float(left)?, nearest_float(right)?)
            }
            _ => Operands::Ratios(exact(left)?, exact(right)?),
        })
    }
}

fn nearest_float(number: Value) -> Outcome<f64> {
    let nearest = match number.view() {
        View::Flonum(number) => Some(number),
        View::Fixnum(number) => number.to_f64(),
        View::Bignum(number) => number.to_f64(),
        View::Ratio(number) => number.to_f64(),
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

fn small(integer: i128) -> Value {
    let fixnum = integer.to_i64().and_then(Value::checked_fixnum);
    fixnum.unwrap_or_else(|| atoms::integer(&integer.into()))
}

/// The operands of an integer division: never ratios, and with a divisor that is not zero.
fn integer_operands(dividend: Value, divisor: Value) -> Outcome<Operands> {
    let operands = Operands::of(dividend, divisor)?;
    if matches!(operands, Operands::Ratios(..) | Operands::Floats(..)) {
        let is_fraction = |number: &Value| match number.view() {
            View::Flonum(number) => number.fract() != 0.0,
            view => matches!(view, View::Ratio(_)),
        };
        if let Some(culprit) = [dividend, divisor].into_iter().find(is_fraction) {
            return Err(expected("an integer", culprit));
        }
    }
    if divisor == Value::fixnum(0) || divisor.as_flonum() == Some(0.0) {
        return Err(DIVISION_BY_ZERO.into());
    }
    Ok(operands)
}

/// Divides integers in whichever of three ways suits their representation.
fn divide_integers(
    (dividend, divisor): (Value, Value),
    of_small: fn(i64, i64) -> i64,
    of_integers: fn(BigInt, BigInt) -> BigInt,
    of_floats: fn(f64, f64) -> f64,
) -> Outcome {
    Ok(match integer_operands(dividend, divisor)? {
        Operands::Small(left, right) => small(of_small(left as i64, right as i64).into()),
        Operands::Integers(left, right) => atoms::integer(&of_integers(left, right)),
        Operands::Floats(left, right) => atoms::flonum(of_floats(left, right)),
        Operands::Ratios(..) => unreachable!("a ratio is no integer"),
    })
}

fn float_modulo(dividend: f64, divisor: f64) -> f64 {
    let remainder = dividend % divisor;
    if remainder == 0.0 {
        0.0
    } else if (remainder < 0.0) == (divisor < 0.0) {
        remainder
    } else {
        remainder + divisor
    }
}

/// The order of two numbers, without rounding; none if either is a NaN.
fn compare(left: Value, right: Value) -> Outcome<Option<Ordering>> {
    Ok(match Operands::of(left, right)? {
        Operands::Small(left, right) => Some(left.cmp(&right)),
        Operands::Integers(left, right) => Some(left.cmp(&right)),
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
        Ok(match Operands::of(left, right)? {
            Operands::Small(left, right) => small(left + right),
            Operands::Integers(left, right) => atoms::integer(&(left + right)),
            Operands::Ratios(left, right) => atoms::rational(&ratios::add(&left, &right)),
            Operands::Floats(left, right) => atoms::flonum(left + right),
        })
    }

    fn hrac_sub(left, right) {
        Ok(match Operands::of(left, right)? {
            Operands::Small(left, right) => small(left - right),
            Operands::Integers(left, right) => atoms::integer(&(left - right)),
            Operands::Ratios(left, right) => atoms::rational(&ratios::add(&left, &-right)),
            Operands::Floats(left, right) => atoms::flonum(left - right),
        })
    }

    fn hrac_mul(left, right) {
        Ok(match Operands::of(left, right)? {
            Operands::Small(left, right) => small(left * right),
            Operands::Integers(left, right) => atoms::integer(&(left * right)),
            Operands::Ratios(left, right) => atoms::rational(&ratios::multiply(&left, &right)),
            Operands::Floats(left, right) => atoms::flonum(left * right),
        })
    }

    fn hrac_div(dividend, divisor) {
        match Operands::of(dividend, divisor)? {
            Operands::Floats(left, right) => return Ok(atoms::flonum(left / right)),
            Operands::Small(left, right) if left.checked_rem(right) == Some(0) => {
                return Ok(small(left / right));
            }
            _ => {}
        }
        let (dividend, divisor) = (exact(dividend)?, exact(divisor)?);
        if divisor.is_zero() {
            return Err(DIVISION_BY_ZERO.into());
        }
        Ok(atoms::rational(&ratios::multiply(&dividend, &divisor.recip())))
    }

    fn hrac_quotient(dividend, divisor) {
        let of_floats = |n: f64, d: f64| ((n - n % d) / d).round();
        divide_integers((dividend, divisor), |n, d| n / d, |n, d| n / d, of_floats)
    }

    fn hrac_remainder(dividend, divisor) {
        divide_integers((dividend, divisor), |n, d| n % d, |n, d| n % d, |n, d| n % d)
    }

    fn hrac_modulo(dividend, divisor) {
        let of_small = |n: i64, d| n.mod_floor(&d);
        divide_integers((dividend, divisor), of_small, |n, d| n.mod_floor(&d), float_modulo)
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
