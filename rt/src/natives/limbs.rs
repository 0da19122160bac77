//! Arithmetic on exact integers where they lie in the heap.
//!
//! The bignum crate works on its own copies. For a sum, or a product or quotient with a short
//! operand, making those costs more than the arithmetic, so such cases are done here.

use std::cmp::Ordering;
use std::slice;

use num_bigint::BigInt;
use num_integer::Integer as _;

use crate::atoms;
use crate::global::Global;
use crate::layout::Value;

/// The most limbs in the shorter factor of a product that is not left to the crate.
const SHORT: usize = 16;

/// A fixnum or a bignum, as a sign and limbs from the least significant.
#[derive(Clone, Copy)]
pub(super) struct Integer<'a> {
    negative: bool,
    magnitude: Magnitude<'a>,
}

#[derive(Clone, Copy)]
enum Magnitude<'a> {
    Word(u64),
    Limbs(&'a [u64]),
}

/// What is wanted of a division.
#[derive(Clone, Copy)]
pub(super) enum Division {
    Quotient,
    Remainder,
    Modulo,
}

impl<'a> Integer<'a> {
    #[inline]
    pub(super) fn of(value: &'a Value) -> Option<Integer<'a>> {
        let (negative, magnitude) = match value.as_fixnum() {
            Some(number) => (number < 0, Magnitude::Word(number.unsigned_abs())),
            None => {
                (value.as_limbs()).map(|(negative, limbs)| (negative, Magnitude::Limbs(limbs)))?
            }
        };
        Some(Integer {
            negative,
            magnitude,
        })
    }

    /// The limbs, of which the last is not zero.
    fn limbs(&self) -> &[u64] {
        match &self.magnitude {
            Magnitude::Word(0) => &[],
            Magnitude::Word(word) => slice::from_ref(word),
            Magnitude::Limbs(limbs) => limbs,
        }
    }

    fn to_bigint(self) -> BigInt {
        atoms::bigint(self.negative, self.limbs())
    }

    pub(super) fn compare(self, other: Integer) -> Ordering {
        match (self.negative, other.negative) {
            (false, false) => compare_magnitudes(self.limbs(), other.limbs()),
            (true, true) => compare_magnitudes(other.limbs(), self.limbs()),
            (negative, other_negative) => other_negative.cmp(&negative),
        }
    }

    pub(super) fn add(self, other: Integer) -> Value {
        let (larger, smaller) = match compare_magnitudes(self.limbs(), other.limbs()) {
            Ordering::Less => (other, self),
            _ => (self, other),
        };
        build(larger.negative, |result| {
            result.extend_from_slice(larger.limbs());
            result.push(0);
            if larger.negative == smaller.negative {
                ripple(result, smaller.limbs(), u64::carrying_add);
            } else {
                ripple(result, smaller.limbs(), u64::borrowing_sub);
            }
        })
    }

    pub(super) fn subtract(self, mut other: Integer) -> Value {
        other.negative = !other.negative;
        self.add(other)
    }

    pub(super) fn multiply(self, other: Integer) -> Value {
        let (mut long, mut short) = (self.limbs(), other.limbs());
        if long.len() < short.len() {
            (long, short) = (short, long);
        }
        if short.len() > SHORT {
            return atoms::integer(&(self.to_bigint() * other.to_bigint()));
        }
        build(self.negative != other.negative, |result| {
            result.resize(long.len() + short.len(), 0);
            for (shift, &factor) in short.iter().enumerate() {
                let mut carry = 0;
                for (sum, limb) in result[shift..].iter_mut().zip(long) {
                    (*sum, carry) = limb.carrying_mul_add(factor, *sum, carry);
                }
                result[shift + long.len()] = carry;
            }
        })
    }

    /// Divides by a divisor that is not zero.
    pub(super) fn divide(self, divisor: Integer, wanted: Division) -> Value {
        let signs_differ = self.negative != divisor.negative;
        let of_remainder = |remainder: u128, modulus: u128| match wanted {
            Division::Modulo if signs_differ && remainder != 0 => {
                of_double(divisor.negative, modulus - remainder)
            }
            _ => of_double(self.negative, remainder),
        };
        match (wanted, as_double(self.limbs()), as_double(divisor.limbs())) {
            (Division::Quotient, Some(n), Some(d)) => of_double(signs_differ, n / d),
            (_, Some(n), Some(d)) => of_remainder(n % d, d),
            (Division::Quotient, _, Some(d)) if d >> 64 == 0 => build(signs_differ, |result| {
                result.extend_from_slice(self.limbs());
                result.iter_mut().rev().fold(0, |remainder, limb| {
                    let partial = remainder << 64 | u128::from(*limb);
                    *limb = (partial / d) as u64;
                    partial - u128::from(*limb) * d
                });
            }),
            (_, _, Some(d)) if d >> 64 == 0 => {
                let step = |remainder: u128, &limb: &u64| (remainder << 64 | u128::from(limb)) % d;
                of_remainder(self.limbs().iter().rev().fold(0, step), d)
            }
            _ => {
                let (dividend, divisor) = (self.to_bigint(), divisor.to_bigint());
                atoms::integer(&match wanted {
                    Division::Quotient => dividend / divisor,
                    Division::Remainder => dividend % divisor,
                    Division::Modulo => dividend.mod_floor(&divisor),
                })
            }
        }
    }
}

fn compare_magnitudes(left: &[u64], right: &[u64]) -> Ordering {
    (left.len().cmp(&right.len())).then_with(|| left.iter().rev().cmp(right.iter().rev()))
}

/// Adds or subtracts `operand`, with a `step` that takes and gives a carry.
fn ripple(result: &mut [u64], operand: &[u64], step: impl Fn(u64, u64, bool) -> (u64, bool)) {
    let (low, high) = result.split_at_mut(operand.len());
    let mut carry = false;
    for (limb, &other) in low.iter_mut().zip(operand) {
        (*limb, carry) = step(*limb, other, carry);
    }
    for limb in high {
        if !carry {
            break;
        }
        (*limb, carry) = step(*limb, 0, carry);
    }
}

fn as_double(limbs: &[u64]) -> Option<u128> {
    let push = |high: u128, &low: &u64| high << 64 | u128::from(low);
    (limbs.len() <= 2).then(|| limbs.iter().rev().fold(0, push))
}

fn of_double(negative: bool, magnitude: u128) -> Value {
    atoms::integer_of(negative, &[magnitude as u64, (magnitude >> 64) as u64])
}

/// The integer whose limbs `fill` puts in an empty vector.
fn build(negative: bool, fill: impl FnOnce(&mut Vec<u64>)) -> Value {
    static SCRATCH: Global<Vec<u64>> = Global::new(Vec::new());
    SCRATCH.with(|limbs| {
        limbs.clear();
        fill(limbs);
        atoms::integer_of(negative, limbs)
    })
}
