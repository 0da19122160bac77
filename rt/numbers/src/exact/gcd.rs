//! The greatest common divisor, in less than quadratic time.
//!
//! `dashu` has Lehmer's algorithm, which is quadratic. Longer numbers are first brought down by the
//! half-gcd method: the steps of Euclid's algorithm that halve the leading bits of two numbers are
//! found by recursion, and applied to the whole numbers as one matrix.
//!
//! The last of those steps may be wrong for the whole numbers. That costs a little time and no
//! more, since any matrix of determinant ±1 keeps the divisor.

use std::mem;

use dashu_int::IBig;
use dashu_int::ops::{BitTest, DivRem, Gcd, UnsignedAbs};

/// The length up to which Lehmer's algorithm is faster.
const MAX_LEHMER_BITS: usize = 200_000;

/// The greatest common divisor, which is not negative.
pub fn gcd(left: &IBig, right: &IBig) -> IBig {
    let (Some(left_twos), Some(right_twos)) = (left.trailing_zeros(), right.trailing_zeros())
    else {
        return (left + right).unsigned_abs().into();
    };
    // Without their factors of two, a power of two or a unit on either side needs no division.
    let twos = left_twos.min(right_twos);
    let is_power = |number: &IBig, twos| super::Integer::from(number).bits() == twos as u64 + 1;
    if is_power(left, left_twos) || is_power(right, right_twos) {
        return IBig::ONE << twos;
    }
    if left.bit_len().min(right.bit_len()) <= MAX_LEHMER_BITS {
        return left.gcd(right).into();
    }
    let mut pair = Remainders::new([left >> left_twos, right >> right_twos], false);
    while pair.bits()[1] > MAX_LEHMER_BITS {
        // Halving does nothing to numbers of very different lengths.
        pair.divide();
        pair.halve();
    }
    let [larger, smaller] = pair.rows.map(|row| row.value);
    IBig::from(larger.gcd(smaller)) << twos
}

/// Two numbers on their way through Euclid's algorithm. The larger is first; neither is negative.
struct Remainders {
    rows: [Row; 2],
}

struct Row {
    value: IBig,
    /// The multiples of the two original numbers that add up to the value, if they are wanted.
    cofactors: [IBig; 2],
}

impl Remainders {
    fn new([first, second]: [IBig; 2], wants_cofactors: bool) -> Remainders {
        let unit = || IBig::from(wants_cofactors);
        let row = |value, cofactors| Row { value, cofactors };
        Remainders::ordered([
            row(first, [unit(), IBig::ZERO]),
            row(second, [IBig::ZERO, unit()]),
        ])
    }

    fn ordered(rows: [Row; 2]) -> Remainders {
        let mut rows = rows.map(Row::abs);
        rows.sort_by(|left, right| right.value.cmp(&left.value));
        Remainders { rows }
    }

    fn bits(&self) -> [usize; 2] {
        self.rows.each_ref().map(|row| row.value.bit_len())
    }

    /// Goes on until the smaller number is at most half as long as the larger is now.
    fn halve(&mut self) {
        let length = self.bits()[0];
        let target = length / 2;
        while let [larger, smaller] = self.bits()
            && smaller > target
        {
            // Halving so many leading bits removes half as many from the whole numbers.
            let leading = (2 * (larger - target)).min(target).max(MAX_SHORT_BITS);
            self.apply(self.steps_of_leading_bits(larger.saturating_sub(leading), target));
            if self.bits()[0] >= larger && self.bits()[1] > target {
                self.divide();
            }
        }
    }

    /// The matrix that halves what is left of the numbers without their last `dropped` bits.
    /// It takes the whole numbers little below `target` bits.
    fn steps_of_leading_bits(&self, dropped: usize, target: usize) -> [[IBig; 2]; 2] {
        let leading = self.rows.each_ref().map(|row| &row.value >> dropped);
        if let [Ok(larger), Ok(smaller)] = leading.each_ref().map(i128::try_from) {
            let floor = target.saturating_sub(dropped).max(MAX_SHORT_BITS / 2);
            return short_steps(larger, smaller, floor).map(|row| row.map(IBig::from));
        }
        let mut leading = Remainders::new(leading, true);
        leading.halve();
        leading.rows.map(|row| row.cofactors)
    }

    fn apply(&mut self, matrix: [[IBig; 2]; 2]) {
        let [first, second] = &self.rows;
        *self = Remainders::ordered(matrix.map(|[a, b]| Row {
            value: &a * &first.value + &b * &second.value,
            cofactors: [0, 1].map(|i| &a * &first.cofactors[i] + &b * &second.cofactors[i]),
        }));
    }

    /// One step of Euclid's algorithm.
    fn divide(&mut self) {
        let [larger, smaller] = &mut self.rows;
        let (quotient, remainder) = mem::take(&mut larger.value).div_rem(&smaller.value);
        larger.value = remainder;
        for (cofactor, other) in larger.cofactors.iter_mut().zip(&smaller.cofactors) {
            *cofactor -= &quotient * other;
        }
        self.rows.swap(0, 1);
    }
}

impl Row {
    fn abs(self) -> Row {
        if self.value >= IBig::ZERO {
            return self;
        }
        Row {
            value: -self.value,
            cofactors: self.cofactors.map(|cofactor| -cofactor),
        }
    }
}

/// The length up to which the recursion works in machine integers.
const MAX_SHORT_BITS: usize = 126;

/// The matrix of Euclid's steps until the smaller number has at most `floor` bits.
fn short_steps(mut larger: i128, mut smaller: i128, floor: usize) -> [[i128; 2]; 2] {
    let [[mut a, mut b], [mut c, mut d]] = [[1, 0], [0, 1]];
    while smaller >> floor != 0 {
        let quotient = larger / smaller;
        [a, b, c, d] = [c, d, a - quotient * c, b - quotient * d];
        (larger, smaller) = (smaller, larger - quotient * smaller);
    }
    [[a, b], [c, d]]
}
