//! Intervals of exact integers.

use std::ops::RangeInclusive;

use hrac_ir::Constant;

const FIXNUM_MIN: i128 = Constant::FIXNUM_MIN as i128;
const FIXNUM_MAX: i128 = Constant::FIXNUM_MAX as i128;

/// Stands for a missing bound in calculations. No finite bound added to it gives a fixnum.
const INFINITY: i128 = 1 << 80;

/// The integers from one bound to another. Beyond the fixnums there are no bounds: a range that
/// holds one positive bignum holds them all, and likewise the negative ones.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Range {
    low: i64,
    high: i64,
}

impl Range {
    pub(crate) const EMPTY: Range = Range::new(1, 0);
    pub(crate) const ALL: Range = Range::new(-INFINITY, INFINITY);
    pub(crate) const FIXNUMS: Range = Range::new(FIXNUM_MIN, FIXNUM_MAX);
    pub(crate) const NATURAL: Range = Range::new(0, INFINITY);
    pub(crate) const POSITIVE: Range = Range::new(1, INFINITY);

    pub(crate) const fn new(low: i128, high: i128) -> Range {
        const fn clamp(bound: i128) -> i64 {
            match bound {
                ..FIXNUM_MIN => Constant::FIXNUM_MIN - 1,
                FIXNUM_MIN..=FIXNUM_MAX => bound as i64,
                _ => Constant::FIXNUM_MAX + 1,
            }
        }
        let (low, high) = if low <= high {
            (clamp(low), clamp(high))
        } else {
            (i64::MAX, i64::MIN)
        };
        Range { low, high }
    }

    pub(crate) fn low(self) -> i128 {
        match i128::from(self.low) {
            ..FIXNUM_MIN => -INFINITY,
            low => low,
        }
    }

    pub(crate) fn high(self) -> i128 {
        match i128::from(self.high) {
            high if high > FIXNUM_MAX => INFINITY,
            high => high,
        }
    }

    pub(crate) fn is_empty(self) -> bool {
        self.low > self.high
    }

    pub(crate) fn within(self, other: Range) -> bool {
        other.low <= self.low && self.high <= other.high
    }

    /// The only member, if there is just one.
    pub(crate) fn single(self) -> Option<i64> {
        (self.low == self.high && self.within(Range::FIXNUMS)).then_some(self.low)
    }

    pub(crate) fn join(self, other: Range) -> Range {
        Range {
            low: self.low.min(other.low),
            high: self.high.max(other.high),
        }
    }

    pub(crate) fn meet(self, other: Range) -> Range {
        let (low, high) = (self.low.max(other.low), self.high.min(other.high));
        Range::new(low.into(), high.into())
    }

    /// Leaves out a number, if it is at either end.
    pub(crate) fn without(self, number: i64) -> Range {
        let low = i128::from(self.low) + i128::from(self.low == number);
        let high = i128::from(self.high) - i128::from(self.high == number);
        Range::new(low, high)
    }

    /// The integers that are at least `gap` less than some member.
    pub(crate) fn below(self, gap: i128) -> Range {
        Range::new(-INFINITY, self.high() - gap)
    }

    /// The integers that are at least `gap` greater than some member.
    pub(crate) fn above(self, gap: i128) -> Range {
        Range::new(self.low() + gap, INFINITY)
    }

    /// Moves each bound that has passed that of `old` on to one of a few thresholds, so that a
    /// range can grow only a few times.
    pub(crate) fn widened_from(self, old: Range) -> Range {
        const LOWS: [i128; 5] = [1, 0, -1, -(1 << 31), FIXNUM_MIN];
        const HIGHS: [i128; 4] = [0, 1 << 31, 1 << 58, FIXNUM_MAX];
        let (mut low, mut high) = (self.low(), self.high());
        if self.low < old.low {
            low = LOWS
                .into_iter()
                .find(|&threshold| threshold <= low)
                .unwrap_or(-INFINITY);
        }
        if self.high > old.high {
            high = HIGHS
                .into_iter()
                .find(|&threshold| threshold >= high)
                .unwrap_or(INFINITY);
        }
        Range::new(low, high)
    }

    pub(crate) fn sum(self, other: Range) -> Range {
        Range::new(self.low() + other.low(), self.high() + other.high())
    }

    pub(crate) fn difference(self, other: Range) -> Range {
        Range::new(self.low() - other.high(), self.high() - other.low())
    }

    pub(crate) fn product(self, other: Range) -> Range {
        self.corners(other, i128::saturating_mul)
    }

    pub(crate) fn quotient(self, divisor: Range) -> Range {
        if !divisor.within(Range::POSITIVE) {
            return Range::new(-self.magnitude(), self.magnitude());
        }
        self.corners(divisor, |dividend, divisor| match dividend.abs() {
            INFINITY => dividend,
            _ => dividend / divisor,
        })
    }

    pub(crate) fn remainder(self, divisor: Range) -> Range {
        let most = divisor.magnitude() - 1;
        Range::new(self.low().min(0).max(-most), self.high().max(0).min(most))
    }

    pub(crate) fn modulo(self, divisor: Range) -> Range {
        if self.within(Range::NATURAL) && divisor.within(Range::NATURAL) {
            return self.remainder(divisor);
        }
        Range::new((divisor.low() + 1).min(0), (divisor.high() - 1).max(0))
    }

    fn magnitude(self) -> i128 {
        self.low().abs().max(self.high().abs())
    }

    /// The range of an operation that is monotonic in each operand.
    fn corners(self, other: Range, operation: impl Fn(i128, i128) -> i128) -> Range {
        let lefts = [self.low(), self.high()].into_iter();
        lefts
            .flat_map(|left| [other.low(), other.high()].map(|right| operation(left, right)))
            .map(|corner| Range::new(corner, corner))
            .fold(Range::EMPTY, Range::join)
    }
}

impl From<RangeInclusive<i64>> for Range {
    fn from(bounds: RangeInclusive<i64>) -> Range {
        let (low, high) = bounds.into_inner();
        Range::new(low.into(), high.into())
    }
}

impl From<Range> for RangeInclusive<i64> {
    fn from(range: Range) -> RangeInclusive<i64> {
        range.low..=range.high
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    /// Numbers near zero, near the ends of the fixnums, and a little beyond.
    fn number() -> impl Strategy<Value = i128> {
        let centres = vec![
            0,
            1 << 31,
            -(1 << 31),
            FIXNUM_MIN,
            FIXNUM_MAX,
            1 << 63,
            -(1 << 63),
        ];
        (proptest::sample::select(centres), -3..=3i128).prop_map(|(centre, near)| centre + near)
    }

    /// A number and a range that holds it.
    fn member() -> impl Strategy<Value = (i128, Range)> {
        [number(), number(), number()].prop_map(|mut numbers| {
            numbers.sort_unstable();
            (numbers[1], Range::new(numbers[0], numbers[2]))
        })
    }

    proptest! {
        #![proptest_config(ProptestConfig::with_cases(20_000))]

        #[test]
        fn results_lie_in_their_ranges((a, left) in member(), (b, right) in member()) {
            let holds = |range, number| Range::new(number, number).within(range);
            prop_assert!(holds(left.sum(right), a + b));
            prop_assert!(holds(left.difference(right), a - b));
            prop_assert!(holds(left.product(right), a * b));
            prop_assert!(holds(left.join(right).widened_from(right), a));
            prop_assert!(a >= b || holds(right.below(1), a) && holds(left.above(1), b));
            if b != 0 {
                prop_assert!(holds(left.quotient(right), a / b));
                prop_assert!(holds(left.remainder(right), a % b));
                prop_assert!(holds(left.modulo(right), (a % b + b) % b));
            }
        }
    }
}
