//! Arithmetic on ratios, and the greatest common divisor that keeps them in lowest terms.
//!
//! The bignum crates find a divisor one bit at a time, which makes a long sum of fractions cubic
//! with a large constant. This takes a word at a time, as in Knuth's section 4.5. Most ratios are
//! far smaller, and are worked out in single words.

use std::cmp::Ordering;

use num_bigint::BigInt;
use num_integer::Integer;
use num_rational::BigRational;
use num_traits::{Signed, ToPrimitive, Zero};

pub(super) fn add(left: &BigRational, right: &BigRational) -> BigRational {
    let in_words = || {
        let ((a, b), (c, d)) = (words(left)?, words(right)?);
        let sum = a.checked_mul(d)?.checked_add(c.checked_mul(b)?)?;
        Some(reduced(sum, b.checked_mul(d)?))
    };
    if let Some(sum) = in_words() {
        return sum;
    }
    let common = gcd(left.denom(), right.denom());
    let (left_rest, right_rest) = (left.denom() / &common, right.denom() / &common);
    let sum = left.numer() * right_rest + right.numer() * &left_rest;
    let divisor = gcd(&sum, &common);
    BigRational::new_raw(sum / &divisor, left_rest * (right.denom() / divisor))
}

pub(super) fn multiply(left: &BigRational, right: &BigRational) -> BigRational {
    let in_words = || {
        let ((a, b), (c, d)) = (words(left)?, words(right)?);
        Some(reduced(a.checked_mul(c)?, b.checked_mul(d)?))
    };
    if let Some(product) = in_words() {
        return product;
    }
    let first = gcd(left.numer(), right.denom());
    let second = gcd(right.numer(), left.denom());
    BigRational::new_raw(
        (left.numer() / &first) * (right.numer() / &second),
        (left.denom() / second) * (right.denom() / first),
    )
}

pub(super) fn compare(left: &BigRational, right: &BigRational) -> Ordering {
    if let (Some((a, b)), Some((c, d))) = (words(left), words(right)) {
        return (i128::from(a) * i128::from(d)).cmp(&(i128::from(c) * i128::from(b)));
    }
    (left.numer() * right.denom()).cmp(&(right.numer() * left.denom()))
}

pub(super) fn nearest_float(ratio: &BigRational) -> Option<f64> {
    match words(ratio) {
        // Both parts convert exactly, so the division is the only rounding.
        Some((a, b)) if a.unsigned_abs().max(b.unsigned_abs()) >> f64::MANTISSA_DIGITS == 0 => {
            Some(a as f64 / b as f64)
        }
        _ => ratio.to_f64(),
    }
}

/// The numerator and the denominator, if each fits in a word.
fn words(ratio: &BigRational) -> Option<(i64, i64)> {
    Some((ratio.numer().to_i64()?, ratio.denom().to_i64()?))
}

/// The ratio in lowest terms, for a positive `denominator`.
pub(super) fn reduced(numerator: i64, denominator: i64) -> BigRational {
    // One step of Euclid's leaves little for the binary method when the denominator is small.
    let divisor = (numerator % denominator).gcd(&denominator);
    BigRational::new_raw((numerator / divisor).into(), (denominator / divisor).into())
}

/// Lehmer's algorithm: Euclid's steps are worked out on the leading bits, and applied in batches.
pub(super) fn gcd(left: &BigInt, right: &BigInt) -> BigInt {
    let (mut larger, mut smaller) = (left.abs(), right.abs());
    if larger < smaller {
        (larger, smaller) = (smaller, larger);
    }
    while !smaller.is_zero() {
        if let (Some(larger), Some(smaller)) = (larger.to_u64(), smaller.to_u64()) {
            return larger.gcd(&smaller).into();
        }
        let leading = |number: &BigInt| (number >> (larger.bits() - 62)).to_i64().unwrap_or(0);
        (larger, smaller) = match certain_steps(leading(&larger), leading(&smaller)) {
            [_, 0, _, _] => (smaller.clone(), larger % smaller),
            [a, b, c, d] => (&larger * a + &smaller * b, larger * c + smaller * d),
        };
    }
    larger
}

/// The matrix of as many of Euclid's steps as do not depend on the bits after these.
fn certain_steps(mut larger: i64, mut smaller: i64) -> [i64; 4] {
    let [mut a, mut b, mut c, mut d] = [1, 0, 0, 1];
    while let Some(quotient) = (larger + a).checked_div(smaller + c)
        && (larger + b).checked_div(smaller + d) == Some(quotient)
    {
        [a, b, c, d] = [c, d, a - quotient * c, b - quotient * d];
        (larger, smaller) = (smaller, larger - quotient * smaller);
    }
    [a, b, c, d]
}

#[cfg(test)]
mod tests {
    use super::*;

    fn integers() -> impl Iterator<Item = BigInt> + Clone {
        let powers = [2, -3, 6, 10, -35].into_iter().flat_map(|base| {
            [0, 1, 23, 63, 64, 65, 150].map(|exponent| BigInt::from(base).pow(exponent))
        });
        powers.flat_map(|power| [&power - 1, power])
    }

    #[test]
    fn divisors_agree_with_the_crate() {
        for left in integers() {
            for right in integers() {
                assert_eq!(gcd(&left, &right), left.gcd(&right), "{left} {right}");
            }
        }
    }

    #[test]
    fn results_are_in_lowest_terms() {
        let denominators = integers().filter(|integer| !integer.is_zero()).skip(9);
        let parts = [i64::MIN, -6, 0, 1, 4, 1 << 32, i64::MAX].map(BigInt::from);
        let short = (parts.iter())
            .flat_map(|top| (parts[3..].iter()).map(move |bottom| (top.clone(), bottom.clone())));
        let ratios = (integers().zip(denominators).chain(short)).map(BigRational::from);
        for left in ratios.clone() {
            assert_eq!(nearest_float(&left), left.to_f64());
            for right in ratios.clone().chain([-&left]) {
                assert_eq!(add(&left, &right).into_raw(), (&left + &right).into_raw());
                assert_eq!(
                    multiply(&left, &right).into_raw(),
                    (&left * &right).into_raw()
                );
                assert_eq!(compare(&left, &right), left.cmp(&right));
            }
        }
    }
}
