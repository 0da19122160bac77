//! Integers that borrow their limbs.

use std::cmp::Ordering;
use std::slice;

use dashu_int::{IBig, Sign, UBig};

use super::rounding;

/// An integer, as a sign and a borrowed magnitude.
#[derive(Clone, Copy, Debug)]
pub struct Integer<'a> {
    negative: bool,
    magnitude: Magnitude<'a>,
}

#[derive(Clone, Copy, Debug)]
enum Magnitude<'a> {
    Word(u64),
    Limbs(&'a [u64]),
}

impl<'a> Integer<'a> {
    /// The integer with these limbs, from the least significant. The last must not be zero.
    #[inline]
    pub fn new(negative: bool, limbs: &'a [u64]) -> Integer<'a> {
        Integer {
            negative: negative && !limbs.is_empty(),
            magnitude: Magnitude::Limbs(limbs),
        }
    }

    /// Whether it is below zero.
    pub fn is_negative(self) -> bool {
        self.negative
    }

    /// The limbs of the magnitude, from the least significant. The last is not zero.
    #[inline]
    pub fn limbs(&self) -> &[u64] {
        match &self.magnitude {
            Magnitude::Word(0) => &[],
            Magnitude::Word(word) => slice::from_ref(word),
            Magnitude::Limbs(limbs) => limbs,
        }
    }

    /// The same magnitude with the other sign.
    pub fn negated(self) -> Integer<'a> {
        let negative = !self.negative && !self.limbs().is_empty();
        Integer { negative, ..self }
    }

    /// The magnitude.
    #[inline]
    pub fn abs(self) -> Integer<'a> {
        let negative = false;
        Integer { negative, ..self }
    }

    /// The number of bits in the magnitude.
    pub fn bits(self) -> u64 {
        let limbs = self.limbs();
        let unused = limbs.last().map_or(0, |last| last.leading_zeros());
        64 * limbs.len() as u64 - u64::from(unused)
    }

    /// How often two divides it; none for zero.
    pub fn trailing_zeros(self) -> Option<u64> {
        let limbs = self.limbs();
        let index = limbs.iter().position(|&limb| limb != 0)?;
        Some(64 * index as u64 + u64::from(limbs[index].trailing_zeros()))
    }

    /// The least significant 64 bits, in two's complement.
    pub fn low_bits(self) -> u64 {
        let low = self.limbs().first().copied().unwrap_or(0);
        if self.negative {
            low.wrapping_neg()
        } else {
            low
        }
    }

    /// The number, if its magnitude fits in 63 bits.
    #[inline]
    pub fn to_i64(self) -> Option<i64> {
        let magnitude = match *self.limbs() {
            [] => 0,
            [limb] => i64::try_from(limb).ok()?,
            _ => return None,
        };
        Some(if self.negative { -magnitude } else { magnitude })
    }

    /// A copy for `dashu` to work on.
    pub fn to_big(self) -> IBig {
        IBig::from_parts(Sign::from(self.negative), UBig::from_words(self.limbs()))
    }

    /// The nearest double, with ties going to the even one.
    pub fn nearest_float(self) -> f64 {
        if let Some(number) = self.to_i64() {
            return number as f64;
        }
        let exponent = self.bits() - 64;
        let sticky = self.trailing_zeros() < Some(exponent);
        rounding::nearest(self.negative, self.leading_bits(), sticky, exponent as i64)
    }

    /// The 64 bits from the highest one that is set, padded with zeros.
    pub(super) fn leading_bits(self) -> u64 {
        let mut limbs = self.limbs().iter().rev().copied();
        let [high, low] = [limbs.next(), limbs.next()].map(|limb| limb.unwrap_or(0));
        let both = u128::from(high) << 64 | u128::from(low);
        (both << high.leading_zeros() >> 64) as u64
    }
}

impl From<i64> for Integer<'_> {
    #[inline]
    fn from(number: i64) -> Self {
        Integer {
            negative: number < 0,
            magnitude: Magnitude::Word(number.unsigned_abs()),
        }
    }
}

impl<'a> From<&'a IBig> for Integer<'a> {
    #[inline]
    fn from(number: &'a IBig) -> Self {
        let (sign, limbs) = number.as_sign_words();
        Integer::new(sign == Sign::Negative, limbs)
    }
}

impl Ord for Integer<'_> {
    #[inline]
    fn cmp(&self, other: &Self) -> Ordering {
        let by_magnitude = |left: &[u64], right: &[u64]| {
            let by_length = left.len().cmp(&right.len());
            by_length.then_with(|| left.iter().rev().cmp(right.iter().rev()))
        };
        match (self.negative, other.negative) {
            (false, false) => by_magnitude(self.limbs(), other.limbs()),
            (true, true) => by_magnitude(other.limbs(), self.limbs()),
            (false, true) => Ordering::Greater,
            (true, false) => Ordering::Less,
        }
    }
}

impl PartialOrd for Integer<'_> {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Integer<'_> {
    #[inline]
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other).is_eq()
    }
}

impl Eq for Integer<'_> {}
