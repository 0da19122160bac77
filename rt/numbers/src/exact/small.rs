//! Arithmetic on exact numbers whose parts fit in a word, as most do.

use std::cmp::Ordering;

use dashu_int::ops::Gcd;

use super::Fraction;

/// An exact number in lowest terms, with a positive denominator. It may be an integer.
///
/// An operation gives none if a step of it would overflow.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct SmallRatio {
    numerator: i64,
    denominator: i64,
}

impl SmallRatio {
    /// The same number, if its parts fit.
    #[inline(always)]
    pub fn of(fraction: Fraction) -> Option<SmallRatio> {
        Some(SmallRatio {
            numerator: fraction.numerator.to_i64()?,
            denominator: fraction.denominator.to_i64()?,
        })
    }

    /// The parts.
    #[inline(always)]
    pub fn as_fraction(self) -> Fraction<'static> {
        Fraction {
            numerator: self.numerator.into(),
            denominator: self.denominator.into(),
        }
    }

    /// The sum.
    pub fn sum(self, other: SmallRatio) -> Option<SmallRatio> {
        let left = self.numerator.checked_mul(other.denominator)?;
        let right = other.numerator.checked_mul(self.denominator)?;
        let denominator = self.denominator.checked_mul(other.denominator)?;
        Some(SmallRatio::reduced(left.checked_add(right)?, denominator))
    }

    /// The difference.
    pub fn difference(self, other: SmallRatio) -> Option<SmallRatio> {
        let numerator = other.numerator.checked_neg()?;
        self.sum(SmallRatio { numerator, ..other })
    }

    /// The product.
    pub fn product(self, other: SmallRatio) -> Option<SmallRatio> {
        let numerator = self.numerator.checked_mul(other.numerator)?;
        let denominator = self.denominator.checked_mul(other.denominator)?;
        Some(SmallRatio::reduced(numerator, denominator))
    }

    /// The quotient; none also for a zero divisor.
    pub fn quotient(self, divisor: SmallRatio) -> Option<SmallRatio> {
        self.product(SmallRatio {
            numerator: divisor.denominator * divisor.numerator.signum(),
            denominator: divisor.numerator.checked_abs().filter(|&it| it != 0)?,
        })
    }

    /// The order.
    pub fn compare(self, other: SmallRatio) -> Ordering {
        let left = i128::from(self.numerator) * i128::from(other.denominator);
        left.cmp(&(i128::from(other.numerator) * i128::from(self.denominator)))
    }

    fn reduced(numerator: i64, denominator: i64) -> SmallRatio {
        // One step of Euclid's leaves little for the binary method when the denominator is small.
        let remainder = (numerator % denominator).unsigned_abs();
        let divisor = remainder.gcd(denominator.unsigned_abs()) as i64;
        SmallRatio {
            numerator: numerator / divisor,
            denominator: denominator / divisor,
        }
    }
}
