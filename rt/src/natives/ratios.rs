//! Arithmetic on ratios, and the greatest common divisor that keeps them in lowest terms.
//!
//! The bignum crates find a divisor one bit at a time, which makes a long sum of fractions cubic
//! with a large constant. This takes a word at a time, as in Knuth's section 4.5.

use std::cmp::Ordering;

use num_bigint::BigInt;
use num_integer::Integer;
use num_rational::BigRational;
use num_traits::{Signed, ToPrimitive, Zero};

pub(super) fn add(left: &BigRational, right: &BigRational) -> BigRational {
    let common = gcd(left.denom(), right.denom());
    let (left_rest, right_rest) = (left.denom() / &common, right.denom() / &common);
    let sum = left.numer() * right_rest + right.numer() * &left_rest;
    let divisor = gcd(&sum, &common);
    BigRational::new_raw(sum / &divisor, left_rest * (right.denom() / divisor))
}

pub(super) fn multiply(left: &BigRational, right: &BigRational) -> BigRational {
    let first = gcd(left.numer(), right.denom());
    let second = gcd(right.numer(), left.denom());
    BigRational::new_raw(
        (left.numer() / &first) * (right.numer() / &second),
        (left.denom() / second) * (right.denom() / first),
    )
}

pub(super) fn compare(left: &BigRational, right: &BigRational) -> Ordering {
    (left.numer() * right.denom()).cmp(&(right.numer() * left.denom()))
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
        let ratios = integers().zip(denominators).map(BigRational::from);
        for left in ratios.clone() {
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
