//! Exact numbers that borrow their limbs: their order, and their nearest doubles.

use std::cmp::Ordering;

use dashu_int::ops::DivRem;

use super::{Integer, rounding};

/// An exact number in lowest terms, with borrowed parts. It may be an integer.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Fraction<'a> {
    /// The part with the sign.
    pub numerator: Integer<'a>,
    /// The part that is positive.
    pub denominator: Integer<'a>,
}

impl<'a> Fraction<'a> {
    /// Whether the denominator is one.
    #[inline]
    pub fn is_integer(self) -> bool {
        self.denominator.limbs() == [1]
    }

    /// The same magnitude with the other sign.
    pub fn negated(self) -> Fraction<'a> {
        let numerator = self.numerator.negated();
        Fraction { numerator, ..self }
    }

    /// One over the number, unless that is zero.
    pub fn reciprocal(self) -> Option<Fraction<'a>> {
        let positive = Fraction {
            numerator: self.denominator,
            denominator: self.numerator.abs(),
        };
        match self.sign() {
            Ordering::Less => Some(positive.negated()),
            Ordering::Equal => None,
            Ordering::Greater => Some(positive),
        }
    }

    /// The nearest double, with ties going to the even one.
    pub fn nearest_float(self) -> f64 {
        if self.is_integer() {
            return self.numerator.nearest_float();
        }
        if self.numerator.bits().max(self.denominator.bits()) <= f64::MANTISSA_DIGITS.into() {
            // Both parts convert exactly, so the division is the only rounding.
            return self.numerator.nearest_float() / self.denominator.nearest_float();
        }
        // Scaled by this power of two, the quotient has 64 or 65 bits.
        let shift = 64 - self.scale();
        let dividend = self.numerator.abs().to_big() << shift.max(0) as usize;
        let divisor = self.denominator.to_big() << (-shift).max(0) as usize;
        let (quotient, remainder) = dividend.div_rem(divisor);
        let quotient = Integer::from(&quotient);
        let excess = quotient.bits() - 64;
        let sticky = !remainder.is_zero() || quotient.trailing_zeros() < Some(excess);
        let (negative, exponent) = (self.numerator.is_negative(), excess as i64 - shift);
        rounding::nearest(negative, quotient.leading_bits(), sticky, exponent)
    }

    fn sign(self) -> Ordering {
        self.numerator.cmp(&0.into())
    }

    /// The logarithm of the magnitude to base two, to within one.
    fn scale(self) -> i64 {
        self.numerator.bits() as i64 - self.denominator.bits() as i64
    }

    /// The order of two magnitudes that are not zero, if their leading bits settle it.
    fn compare_leading_bits(self, other: Fraction) -> Option<Ordering> {
        /// Far more than the error of a few roundings.
        const TOLERANCE: f64 = 1e-12;
        let leading = |fraction: Fraction| {
            fraction.numerator.leading_bits() as f64 / fraction.denominator.leading_bits() as f64
        };
        // Each of those is between a half and two, so a gap of four decides as well as any larger.
        let gap = (self.scale() - other.scale()).clamp(-4, 4);
        let quotient = leading(self) / leading(other) * 2_f64.powi(gap as i32);
        ((quotient - 1.0).abs() > TOLERANCE).then(|| quotient.total_cmp(&1.0))
    }
}

impl<'a> From<Integer<'a>> for Fraction<'a> {
    #[inline]
    fn from(numerator: Integer<'a>) -> Self {
        Fraction {
            numerator,
            denominator: 1.into(),
        }
    }
}

impl Ord for Fraction<'_> {
    /// Only numbers that are very close and very long take a multiplication of bignums.
    fn cmp(&self, other: &Self) -> Ordering {
        if self.sign() != other.sign() || self.sign().is_eq() {
            return self.sign().cmp(&other.sign());
        }
        match self.compare_leading_bits(*other) {
            Some(order) if self.numerator.is_negative() => order.reverse(),
            Some(order) => order,
            None if self.denominator == other.denominator => self.numerator.cmp(&other.numerator),
            None => {
                let left = self.numerator.to_big() * other.denominator.to_big();
                left.cmp(&(other.numerator.to_big() * self.denominator.to_big()))
            }
        }
    }
}

impl PartialOrd for Fraction<'_> {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}
