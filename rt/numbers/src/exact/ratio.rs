//! Arithmetic on exact numbers that keeps them in lowest terms.
//!
//! Common factors are cancelled before anything is multiplied, as in Knuth's section 4.5.1, so each
//! greatest common divisor is of the smallest numbers that can have one.

use dashu_int::IBig;

use super::{Fraction, Integer, gcd};

/// An exact number in lowest terms that owns its parts. It may be an integer.
#[derive(Clone, Debug, PartialEq)]
pub struct Ratio {
    numerator: IBig,
    denominator: IBig,
}

impl Ratio {
    /// The quotient of two integers, of which the second is positive.
    pub fn reduced(numerator: IBig, denominator: IBig) -> Ratio {
        let (numerator, denominator) = cancel(numerator, denominator);
        Ratio::coprime(numerator, denominator)
    }

    /// The exact value of a double, if it is finite.
    pub fn of_float(number: f64) -> Option<Ratio> {
        const FRACTION_BITS: u32 = f64::MANTISSA_DIGITS - 1;
        /// The exponent of the last bit of a subnormal double.
        const MIN_ULP_EXPONENT: i32 = f64::MIN_EXP - f64::MANTISSA_DIGITS as i32;
        if !number.is_finite() {
            return None;
        } else if number == 0.0 {
            return Some(IBig::ZERO.into());
        }
        let bits = number.abs().to_bits();
        // Subnormal doubles have the scale of the least normal ones, and no implicit leading bit.
        let binade = (bits >> FRACTION_BITS).saturating_sub(1);
        let significand = (bits - (binade << FRACTION_BITS)) as i64;
        let zeros = significand.trailing_zeros();
        let exponent = MIN_ULP_EXPONENT + binade as i32 + zeros as i32;
        let odd = IBig::from((significand >> zeros) * number.signum() as i64);
        let shift = exponent.unsigned_abs() as usize;
        Some(if exponent < 0 {
            Ratio::coprime(odd, IBig::ONE << shift)
        } else {
            Ratio::from(odd << shift)
        })
    }

    /// The sum.
    pub fn sum(left: Fraction, right: Fraction) -> Ratio {
        let ((a, b), (c, d)) = (owned(left), owned(right));
        let common = gcd(&b, &d);
        if common.is_one() {
            return Ratio::coprime(a * &d + c * &b, b * d);
        }
        let (b, d) = (b / &common, d / &common);
        let (sum, common) = cancel(a * &d + c * &b, common);
        Ratio::coprime(sum, b * d * common)
    }

    /// The product.
    pub fn product(left: Fraction, right: Fraction) -> Ratio {
        let ((a, b), (c, d)) = (owned(left), owned(right));
        if b == d {
            // Each numerator is coprime to both denominators, as in a square.
            return Ratio::coprime(a * c, b * d);
        }
        let ((a, d), (c, b)) = (cancel(a, d), cancel(c, b));
        Ratio::coprime(a * c, b * d)
    }

    /// The parts.
    #[inline]
    pub fn as_fraction(&self) -> Fraction<'_> {
        Fraction {
            numerator: Integer::from(&self.numerator),
            denominator: Integer::from(&self.denominator),
        }
    }

    fn coprime(numerator: IBig, denominator: IBig) -> Ratio {
        Ratio {
            numerator,
            denominator,
        }
    }
}

impl From<IBig> for Ratio {
    fn from(integer: IBig) -> Ratio {
        Ratio::coprime(integer, IBig::ONE)
    }
}

impl From<Fraction<'_>> for Ratio {
    fn from(fraction: Fraction) -> Ratio {
        let (numerator, denominator) = owned(fraction);
        Ratio::coprime(numerator, denominator)
    }
}

impl std::ops::Neg for Ratio {
    type Output = Ratio;

    fn neg(self) -> Ratio {
        Ratio::coprime(-self.numerator, self.denominator)
    }
}

fn owned(fraction: Fraction) -> (IBig, IBig) {
    (fraction.numerator.to_big(), fraction.denominator.to_big())
}

/// Both integers without their common factors. The second is not zero.
fn cancel(left: IBig, right: IBig) -> (IBig, IBig) {
    let divisor = gcd(&left, &right);
    if divisor.is_one() {
        (left, right)
    } else {
        (left / &divisor, right / divisor)
    }
}
