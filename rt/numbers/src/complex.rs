//! Numbers that are not real, apart from where they are stored.

use crate::exact::{Fraction, Integer, Ratio};

/// A real part and an imaginary part, which are both exact or both doubles.
#[derive(Clone, Debug, PartialEq)]
pub enum Complex {
    /// If the imaginary part is zero, the number is real after all.
    Exact([Ratio; 2]),
    /// It is not real, even if the imaginary part is zero.
    Inexact([f64; 2]),
}

/// The parts of an operand. A real one has no imaginary part, which is not the same as `0.0`:
/// that would turn an infinity into a NaN, or change the sign of a zero.
pub type Parts<T> = (T, Option<T>);

/// One of the four operations.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[expect(missing_docs, reason = "the names say it")]
pub enum Operation {
    Add,
    Subtract,
    Multiply,
    Divide,
}

impl Complex {
    /// The result for exact operands; none for a division by zero.
    pub fn exact(
        operation: Operation,
        left: Parts<Fraction>,
        right: Parts<Fraction>,
    ) -> Option<Complex> {
        let zero = Fraction::from(Integer::from(0));
        let [(a, b), (c, d)] = [left, right].map(|(real, imag)| (real, imag.unwrap_or(zero)));
        // The sum of two products.
        let dot = |[p, q, r, s]: [Fraction; 4]| {
            Ratio::sum(
                Ratio::product(p, q).as_fraction(),
                Ratio::product(r, s).as_fraction(),
            )
        };
        Some(Complex::Exact(match operation {
            Operation::Add => [Ratio::sum(a, c), Ratio::sum(b, d)],
            Operation::Subtract => [Ratio::sum(a, c.negated()), Ratio::sum(b, d.negated())],
            Operation::Multiply => [[a, c, b, d.negated()], [a, d, b, c]].map(dot),
            Operation::Divide => {
                let norm = dot([c, c, d, d]);
                let scale = norm.as_fraction().reciprocal()?;
                let parts = [[a, c, b, d], [b, c, a, d.negated()]];
                parts.map(|part| Ratio::product(dot(part).as_fraction(), scale))
            }
        }))
    }

    /// The result for doubles. One of the operands is not real.
    #[inline]
    pub fn inexact(operation: Operation, (a, b): Parts<f64>, (c, d): Parts<f64>) -> Complex {
        // To add a negative zero changes no double, not even the sign of a zero.
        let or_nothing = |part: Option<f64>| part.unwrap_or(-0.0);
        Complex::Inexact(match (operation, b, d) {
            (Operation::Add, ..) => [a + c, or_nothing(b) + or_nothing(d)],
            (Operation::Subtract, ..) => [a - c, or_nothing(b) + or_nothing(d.map(|d| -d))],
            (Operation::Multiply, Some(b), Some(d)) => [a * c - b * d, a * d + b * c],
            (Operation::Multiply, None, _) => [a * c, a * or_nothing(d)],
            (Operation::Multiply, Some(b), None) => [a * c, b * c],
            (Operation::Divide, _, None) => [a / c, or_nothing(b) / c],
            (Operation::Divide, _, Some(d)) => quotient([a, b.unwrap_or(0.0)], [c, d]),
        })
    }
}

/// A quotient that overflows or underflows only if its value does.
fn quotient([a, b]: [f64; 2], [c, d]: [f64; 2]) -> [f64; 2] {
    if c == 0.0 && d == 0.0 {
        return [a / c, b / c];
    }
    let (top, bottom) = (safe_scale(a, b), safe_scale(c, d));
    let dividend = [a * top, b * top];
    if c.is_infinite() && d.is_infinite() {
        return smith_quotient(dividend, [c.signum(), d.signum()]).map(|part| part * 0.0);
    }
    smith_quotient(dividend, [c * bottom, d * bottom]).map(|part| part * (bottom / top))
}

/// A power of two that keeps the sum of these parts finite, and their products from losing digits.
fn safe_scale(real: f64, imag: f64) -> f64 {
    match real.abs().max(imag.abs()) {
        size if size > f64::MAX / 2.0 => 0.5,
        size if size < f64::MIN_POSITIVE / f64::EPSILON => 1.0 / (f64::EPSILON * f64::EPSILON),
        _ => 1.0,
    }
}

/// Smith's method. It never squares the divisor's parts, which could overflow or underflow.
fn smith_quotient([a, b]: [f64; 2], [c, d]: [f64; 2]) -> [f64; 2] {
    if c.abs() >= d.abs() {
        let (ratio, divisor) = (d / c, c + d * (d / c));
        [(a + b * ratio) / divisor, (b - a * ratio) / divisor]
    } else {
        let (ratio, divisor) = (c / d, d + c * (c / d));
        [(a * ratio + b) / divisor, (b * ratio - a) / divisor]
    }
}
