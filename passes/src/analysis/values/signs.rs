//! The signs that a real number may have.
//!
//! They serve one end: to show that the square root or the logarithm of a flonum is real, so that
//! code which meets no complex number keeps its unboxed doubles.

use std::cmp::Ordering;

bitflags::bitflags! {
    /// A set of signs. Infinities count as any other number does.
    #[derive(Clone, Copy, Debug, PartialEq, Eq)]
    pub(crate) struct Signs: u8 {
        const NEGATIVE = 1;
        /// A zero of either sign.
        const ZERO = 1 << 1;
        const POSITIVE = 1 << 2;
        const NAN = 1 << 3;
    }
}

impl Signs {
    pub(crate) fn of(number: f64) -> Signs {
        match number.partial_cmp(&0.0) {
            Some(Ordering::Less) => Signs::NEGATIVE,
            Some(Ordering::Equal) => Signs::ZERO,
            Some(Ordering::Greater) => Signs::POSITIVE,
            None => Signs::NAN,
        }
    }

    pub(crate) fn negated(self) -> Signs {
        self.map(|sign| match sign {
            Signs::NEGATIVE => Signs::POSITIVE,
            Signs::POSITIVE => Signs::NEGATIVE,
            other => other,
        })
    }

    pub(crate) fn abs(self) -> Signs {
        (self | self.negated()) - Signs::NEGATIVE
    }

    /// The signs of the square root of a double.
    pub(crate) fn sqrt(self) -> Signs {
        self.map(|sign| {
            if sign == Signs::NEGATIVE {
                Signs::NAN
            } else {
                sign
            }
        })
    }

    pub(crate) fn sum(self, other: Signs) -> Signs {
        self.combine(other, |left, right| match (left, right) {
            (Signs::ZERO, sign) | (sign, Signs::ZERO) => sign,
            _ if left == right => left,
            _ => Signs::all(),
        })
    }

    /// A product may underflow to zero, and that of zero and an infinity is a NaN.
    pub(crate) fn product(self, other: Signs) -> Signs {
        self.combine(other, |left, right| match (left, right) {
            (Signs::ZERO, _) | (_, Signs::ZERO) => Signs::ZERO | Signs::NAN,
            _ if left == right => Signs::POSITIVE | Signs::ZERO,
            _ => Signs::NEGATIVE | Signs::ZERO,
        })
    }

    /// The signs of a number's product with itself.
    pub(crate) fn square(self) -> Signs {
        self.map(|sign| sign.product(sign))
    }

    pub(crate) fn quotient(self, divisor: Signs) -> Signs {
        self.combine(divisor, |dividend, divisor| match divisor {
            Signs::ZERO => Signs::all(),
            _ => dividend.product(divisor) | Signs::NAN,
        })
    }

    /// The signs of the numbers that are less than one of these, or else `or_equal` to one.
    pub(crate) fn below(self, or_equal: bool) -> Signs {
        self.map(|sign| match sign {
            Signs::NAN => Signs::empty(),
            Signs::POSITIVE => !Signs::NAN,
            _ if or_equal => Signs::NEGATIVE | sign,
            _ => Signs::NEGATIVE,
        })
    }

    fn map(self, operation: impl Fn(Signs) -> Signs) -> Signs {
        self.iter().map(operation).collect()
    }

    /// Applies `operation` to each pair of signs. A NaN in gives a NaN out.
    fn combine(self, other: Signs, operation: impl Fn(Signs, Signs) -> Signs) -> Signs {
        self.map(|left| {
            other.map(|right| match (left, right) {
                (Signs::NAN, _) | (_, Signs::NAN) => Signs::NAN,
                _ => operation(left, right),
            })
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn results_have_the_signs_that_are_foreseen() {
        let magnitudes = [0.0, 5e-324, 1.0, 3.0, f64::MAX, f64::INFINITY, f64::NAN];
        let numbers = magnitudes.map(|number| [number, -number]).concat();
        let holds = |signs: Signs, number: f64| signs.contains(Signs::of(number));
        for &x in &numbers {
            let left = Signs::of(x);
            assert!(
                holds(left.negated(), -x) && holds(left.abs(), x.abs()),
                "{x}"
            );
            assert!(
                holds(left.sqrt(), x.sqrt()) && holds(left.square(), x * x),
                "{x}"
            );
            assert!(!left.square().contains(Signs::NEGATIVE));
            for &y in &numbers {
                let right = Signs::of(y);
                assert!(holds(left.sum(right), x + y), "{x} + {y}");
                assert!(holds(left.sum(right.negated()), x - y), "{x} - {y}");
                assert!(holds(left.product(right), x * y), "{x} * {y}");
                assert!(holds(left.quotient(right), x / y), "{x} / {y}");
                assert!(!x.lt(&y) || holds(right.below(false), x), "{x} < {y}");
                assert!(!x.le(&y) || holds(right.below(true), x), "{x} <= {y}");
            }
        }
    }
}
