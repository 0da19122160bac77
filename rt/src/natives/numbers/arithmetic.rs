//! Arithmetic on any numbers: what generated code calls when its inline cases do not apply.

use std::cmp::Ordering;

use hrac_abi::layout::Value;
use hrac_numbers::complex::Operation;
use hrac_numbers::exact::{Fraction, Integer, Ratio, SmallRatio};

use super::limbs::{self, Division};
use super::{DIVISION_BY_ZERO, complex};
use crate::atoms;
use crate::natives::{Outcome, expected};
use crate::view::Viewable;

/// The two numbers, if both are exact integers.
#[inline(always)]
fn integers<'a>(left: &'a Value, right: &'a Value) -> Option<(Integer<'a>, Integer<'a>)> {
    Some((left.as_integer()?, right.as_integer()?))
}

/// One of the four operations, in the narrowest representation that holds both numbers.
#[inline(never)]
fn operate(operation: Operation, left: Value, right: Value) -> Outcome {
    if let Some(result) = in_words(operation, left, right) {
        return Ok(result);
    }
    if left.is_complex() || right.is_complex() {
        return complex::operate(operation, left, right);
    }
    if left.as_flonum().is_some() || right.as_flonum().is_some() {
        let (left, right) = (nearest_float(&left)?, nearest_float(&right)?);
        return Ok(atoms::flonum(match operation {
            Operation::Add => left + right,
            Operation::Subtract => left - right,
            Operation::Multiply => left * right,
            Operation::Divide => left / right,
        }));
    }
    let (left, right) = (fraction(&left)?, fraction(&right)?);
    Ok(exact(match operation {
        Operation::Add => Ratio::sum(left, right),
        Operation::Subtract => Ratio::sum(left, right.negated()),
        Operation::Multiply => Ratio::product(left, right),
        Operation::Divide => Ratio::product(left, right.reciprocal().ok_or(DIVISION_BY_ZERO)?),
    }))
}

/// The two numbers, if both are exact and short.
#[inline(always)]
fn small(left: Value, right: Value) -> Option<(SmallRatio, SmallRatio)> {
    let left = SmallRatio::of(left.as_exact()?)?;
    Some((left, SmallRatio::of(right.as_exact()?)?))
}

/// The result of an operation, if it can be worked out in single words.
#[inline(always)]
fn in_words(operation: Operation, left: Value, right: Value) -> Option<Value> {
    let (left, right) = small(left, right)?;
    let result = match operation {
        Operation::Add => left.sum(right),
        Operation::Subtract => left.difference(right),
        Operation::Multiply => left.product(right),
        Operation::Divide => left.quotient(right),
    };
    Some(atoms::exact(result?.as_fraction()))
}

/// An operand that must be real, and is no flonum.
#[inline]
fn fraction(number: &Value) -> Outcome<Fraction<'_>> {
    let wanted = || {
        if number.is_complex() {
            "a real number"
        } else {
            "a number"
        }
    };
    number.as_exact().ok_or_else(|| expected(wanted(), *number))
}

fn nearest_float(number: &Value) -> Outcome<f64> {
    match number.as_flonum() {
        Some(float) => Ok(float),
        None => Ok(fraction(number)?.nearest_float()),
    }
}

#[inline]
fn exact(number: Ratio) -> Value {
    atoms::exact(number.as_fraction())
}

/// Divides integers, exact or not.
fn divide(dividend: Value, divisor: Value, wanted: Division) -> Outcome {
    match integers(&dividend, &divisor) {
        Some((_, divisor)) if divisor.limbs().is_empty() => Err(DIVISION_BY_ZERO.into()),
        Some((dividend, divisor)) => Ok(limbs::divide(dividend, divisor, wanted)),
        None => divide_inexact(dividend, divisor, wanted),
    }
}

#[inline(never)]
fn divide_inexact(dividend: Value, divisor: Value, wanted: Division) -> Outcome {
    for number in [dividend, divisor] {
        let is_whole_flonum = number.as_flonum().is_some_and(|float| float.fract() == 0.0);
        if !is_whole_flonum && number.as_integer().is_none() {
            return Err(expected("an integer", number));
        }
    }
    if divisor == Value::fixnum(0) || divisor.as_flonum() == Some(0.0) {
        return Err(DIVISION_BY_ZERO.into());
    }
    let (x, y) = (nearest_float(&dividend)?, nearest_float(&divisor)?);
    let result = if x.abs().max(y.abs()) < (1_u64 << f64::MANTISSA_DIGITS) as f64 {
        divide_floats(x, y, wanted)
    } else {
        // An operand may have been rounded, and so may the steps between.
        let whole = |number: Value| match number.as_flonum().and_then(Ratio::of_float) {
            Some(ratio) => ratio.as_fraction().numerator.to_big(),
            None => super::integer(&number).to_big(),
        };
        let (dividend, divisor) = (whole(dividend), whole(divisor));
        let result = limbs::divide((&dividend).into(), (&divisor).into(), wanted);
        let magnitude = nearest_float(&result)?;
        if wanted == Division::Quotient {
            magnitude.copysign(x.signum() * y)
        } else {
            magnitude
        }
    };
    Ok(atoms::flonum(result))
}

/// Divides whole doubles that are too small for any step to round.
fn divide_floats(dividend: f64, divisor: f64, wanted: Division) -> f64 {
    // Adding zero turns a negative zero into a positive one.
    let remainder = dividend % divisor + 0.0;
    let signs_differ = (dividend < 0.0) != (divisor < 0.0);
    match wanted {
        Division::Quotient => (dividend - remainder).copysign(dividend) / divisor,
        Division::Modulo if signs_differ && remainder != 0.0 => remainder + divisor,
        Division::Modulo | Division::Remainder => remainder,
    }
}

/// The order of two numbers, without rounding; none if either is a NaN.
fn compare(left: Value, right: Value) -> Outcome<Option<Ordering>> {
    if let Some((left, right)) = integers(&left, &right) {
        return Ok(Some(left.cmp(&right)));
    } else if let Some((left, right)) = small(left, right) {
        return Ok(Some(left.compare(right)));
    }
    Ok(match (left.as_flonum(), right.as_flonum()) {
        (Some(left), Some(right)) => left.partial_cmp(&right),
        (Some(left), None) => compare_mixed(left, fraction(&right)?),
        (None, Some(right)) => compare_mixed(right, fraction(&left)?).map(Ordering::reverse),
        (None, None) => Some(fraction(&left)?.cmp(&fraction(&right)?)),
    })
}

fn compare_mixed(float: f64, exact: Fraction) -> Option<Ordering> {
    match Ratio::of_float(float) {
        Some(value) => Some(value.as_fraction().cmp(&exact)),
        None => float.partial_cmp(&0.0),
    }
}

fallible! {
    fn hrac_add(left, right) {
        match integers(&left, &right) {
            Some((left, right)) => Ok(limbs::add(left, right)),
            None => operate(Operation::Add, left, right),
        }
    }

    fn hrac_sub(left, right) {
        match integers(&left, &right) {
            Some((left, right)) => Ok(limbs::add(left, right.negated())),
            None => operate(Operation::Subtract, left, right),
        }
    }

    fn hrac_mul(left, right) {
        match integers(&left, &right) {
            Some((left, right)) => Ok(limbs::multiply(left, right)),
            None => operate(Operation::Multiply, left, right),
        }
    }

    fn hrac_div(dividend, divisor) {
        operate(Operation::Divide, dividend, divisor)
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
        Ok(Value::boolean(match (left.as_exact(), right.as_exact()) {
            // In lowest terms, equal numbers have equal parts.
            (Some(left), Some(right)) => left == right,
            _ if left.is_complex() || right.is_complex() => complex::equal(left, right)?,
            _ => compare(left, right)?.is_some_and(Ordering::is_eq),
        }))
    }

    fn hrac_less(left, right) {
        Ok(Value::boolean(compare(left, right)?.is_some_and(Ordering::is_lt)))
    }

    fn hrac_less_equal(left, right) {
        Ok(Value::boolean(compare(left, right)?.is_some_and(Ordering::is_le)))
    }

    fn hrac_fl_to_exact(number) {
        let float = number.as_flonum().unwrap_or_default();
        if float.abs() < 1e18 && float as i64 as f64 == float {
            return Ok(Value::fixnum(float as i64));
        }
        Ratio::of_float(float).map(exact).ok_or_else(|| expected("a finite number", number))
    }

    fn hrac_numerator(number) {
        let parts = fraction(&number)?;
        Ok(if parts.is_integer() { number } else { atoms::integer(parts.numerator) })
    }

    fn hrac_denominator(number) {
        Ok(atoms::integer(fraction(&number)?.denominator))
    }
}

#[unsafe(no_mangle)]
extern "C" fn hrac_make_ratio(numerator: Value, denominator: Value) -> Value {
    atoms::exact(Fraction {
        numerator: super::integer(&numerator),
        denominator: super::integer(&denominator),
    })
}

#[unsafe(no_mangle)]
extern "C" fn hrac_to_float(number: Value) -> f64 {
    nearest_float(&number).unwrap_or(f64::NAN)
}
