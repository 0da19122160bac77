//! Arithmetic without a fast path: every exact number is a ratio of big integers.

use std::cmp::Ordering;
use std::ops::{Add, Div, Mul, Sub};

use num_rational::BigRational;
use num_traits::{Signed, ToPrimitive, Zero};

use super::machine::{Machine, Outcome, Unwind, Value};
use super::primitives::Primitive;

/// Repeated squaring would otherwise fill the memory.
const MAX_BITS: u64 = 1024;

#[derive(Clone)]
pub(super) enum Number {
    Exact(BigRational),
    /// Always finite.
    Float(f64),
}

/// The numeric primitive of this name.
pub(super) fn named(name: &str) -> Option<Primitive> {
    macro_rules! table {
        ($($name:literal $operands:pat => $result:expr,)*) => {
            match name {
                $($name => |machine, arguments| {
                    apply(machine, $name, arguments, |numbers| match numbers {
                        $operands => $result,
                        _ => Err(Unwind::Rejected),
                    })
                },)*
                _ => return None,
            }
        };
    }
    Some(table! {
        "+" [a, b] => a.combine(b, Add::add, Add::add),
        "-" [a, b] => a.combine(b, Sub::sub, Sub::sub),
        "*" [a, b] => a.combine(b, Mul::mul, Mul::mul),
        "/" [a, b] => a.divide(b),
        "quotient" [a, b] => a.divide_integers(b, |a, b| (a / b).trunc()),
        "remainder" [a, b] => a.divide_integers(b, |a, b| a - (a / b).trunc() * b),
        "modulo" [a, b] => a.divide_integers(b, |a, b| a - (a / b).floor() * b),
        "=" [a, b] => a.compare(b, Ordering::is_eq),
        "<" [a, b] => a.compare(b, Ordering::is_lt),
        ">" [a, b] => a.compare(b, Ordering::is_gt),
        "<=" [a, b] => a.compare(b, Ordering::is_le),
        ">=" [a, b] => a.compare(b, Ordering::is_ge),
        "abs" [a] => a.change(BigRational::abs, f64::abs),
        "floor" [a] => a.change(BigRational::floor, f64::floor),
        "exact" [a] => Number::Exact(a.exact()).checked(),
        "inexact" [a] => Number::Float(a.float()).checked(),
        "even?" [Number::Exact(a)] => if a.is_integer() {
            Ok(Some(Value::Boolean(!a.numer().bit(0))))
        } else {
            Err(Unwind::Rejected)
        },
    })
}

/// No value means that the primitive fails.
type Answer = Outcome<Option<Value>>;

fn apply(
    machine: &mut Machine,
    who: &str,
    arguments: &[Value],
    operation: fn(&[&Number]) -> Answer,
) -> Outcome {
    let numbers = arguments.iter().map(|argument| match argument {
        Value::Number(number) => Some(&**number),
        _ => None,
    });
    let result = match numbers.collect::<Option<Vec<_>>>() {
        Some(numbers) => operation(&numbers)?,
        None => None,
    };
    result.map_or_else(|| machine.fail(who), Ok)
}

impl Number {
    pub(super) fn of(count: usize) -> Number {
        Number::Exact(BigRational::from_integer(count.into()))
    }

    pub(super) fn parse(text: &str) -> Option<Number> {
        if text.contains('.') {
            text.parse().ok().map(Number::Float)
        } else {
            text.parse().ok().map(Number::Exact)
        }
    }

    /// The printed form, unless Schemes differ on whether it has an exponent.
    pub(super) fn text(&self) -> Option<String> {
        match *self {
            Number::Exact(ref exact) => Some(exact.to_string()),
            Number::Float(float) => {
                (float == 0.0 || (1e-3..1e10).contains(&float.abs())).then(|| format!("{float:?}"))
            }
        }
    }

    pub(super) fn index(&self) -> Option<usize> {
        match self {
            Number::Exact(exact) if exact.is_integer() => exact.numer().to_usize(),
            _ => None,
        }
    }

    pub(super) fn is_same(&self, other: &Number) -> bool {
        match (self, other) {
            (Number::Exact(a), Number::Exact(b)) => a == b,
            (Number::Float(a), Number::Float(b)) => a.to_bits() == b.to_bits(),
            _ => false,
        }
    }

    fn exact(&self) -> BigRational {
        match self {
            Number::Exact(exact) => exact.clone(),
            Number::Float(float) => BigRational::from_float(*float).expect("floats are finite"),
        }
    }

    fn float(&self) -> f64 {
        match self {
            Number::Exact(exact) => exact.to_f64().unwrap_or(f64::NAN),
            Number::Float(float) => *float,
        }
    }

    fn checked(self) -> Answer {
        let in_range = match &self {
            Number::Exact(exact) => exact.numer().bits() + exact.denom().bits() <= MAX_BITS,
            Number::Float(float) => float.is_finite(),
        };
        let value = Some(Value::Number(self.into()));
        in_range.then_some(value).ok_or(Unwind::Rejected)
    }

    fn change(&self, exact: fn(&BigRational) -> BigRational, float: fn(f64) -> f64) -> Answer {
        match self {
            Number::Exact(a) => Number::Exact(exact(a)).checked(),
            Number::Float(a) => Number::Float(float(*a)).checked(),
        }
    }

    fn combine(
        &self,
        other: &Number,
        exact: fn(BigRational, BigRational) -> BigRational,
        float: fn(f64, f64) -> f64,
    ) -> Answer {
        match (self, other) {
            (Number::Exact(a), Number::Exact(b)) => Number::Exact(exact(a.clone(), b.clone())),
            _ => Number::Float(float(self.float(), other.float())),
        }
        .checked()
    }

    fn divide(&self, other: &Number) -> Answer {
        match (self, other) {
            (Number::Exact(_), Number::Exact(divisor)) if divisor.is_zero() => Ok(None),
            _ => self.combine(other, Div::div, Div::div),
        }
    }

    fn divide_integers(
        &self,
        other: &Number,
        divide: fn(&BigRational, &BigRational) -> BigRational,
    ) -> Answer {
        match (self, other) {
            (Number::Exact(_), Number::Exact(b)) if b.is_zero() => Ok(None),
            (Number::Exact(a), Number::Exact(b)) if a.is_integer() && b.is_integer() => {
                Number::Exact(divide(a, b)).checked()
            }
            _ => Err(Unwind::Rejected),
        }
    }

    fn compare(&self, other: &Number, test: fn(Ordering) -> bool) -> Answer {
        Ok(Some(Value::Boolean(test(self.exact().cmp(&other.exact())))))
    }
}
