//! Division of short integers, by Knuth's Algorithm D (section 4.3.1).
//!
//! `dashu` is faster on long ones. But it works on copies, and for the numbers of a cipher or a
//! ratio of doubles, to allocate those costs more than to divide.

use super::Integer;

/// The most limbs in a dividend.
const MAX_LIMBS: usize = 12;

/// The quotient towards zero and the remainder, with their limbs in `scratch`. None unless the dividend
/// is short, and at least as long as the divisor. That must not be zero.
#[inline(always)]
pub fn short_division<'a>(
    dividend: Integer,
    divisor: Integer,
    scratch: &'a mut [u64; 2 * (MAX_LIMBS + 1)],
) -> Option<[Integer<'a>; 2]> {
    let (top, bottom) = (dividend.limbs(), divisor.limbs());
    if top.len() > MAX_LIMBS || top.len() < bottom.len() {
        return None;
    }
    // With the divisor's top bit set, the leading limbs give a close estimate of each digit.
    let shift = bottom.last()?.leading_zeros();
    let (digits, normalised) = scratch.split_at_mut(top.len() + 1);
    shift_limbs_left(digits, top, shift);
    shift_limbs_left(normalised, bottom, shift);
    for start in (0..=top.len() - bottom.len()).rev() {
        divide_step(
            &mut digits[start..=start + bottom.len()],
            &normalised[..bottom.len()],
        );
    }
    let (remainder, quotient) = digits.split_at_mut(bottom.len());
    shift_limbs_right(remainder, shift);
    let signs_differ = dividend.is_negative() != divisor.is_negative();
    Some([
        Integer::new(signs_differ, trimmed(quotient)),
        Integer::new(dividend.is_negative(), trimmed(remainder)),
    ])
}

/// Divides `window`, which has one limb more than `divisor`. The quotient must be a single limb. It
/// takes the place of the last, and the remainder that of the others.
#[inline]
fn divide_step(window: &mut [u64], divisor: &[u64]) {
    let (high, rest) = window.split_last_mut().expect("the window is longer");
    let leading = u128::from(*high) << 64 | u128::from(rest[divisor.len() - 1]);
    // It is too large by two at most.
    let estimate = leading / u128::from(divisor[divisor.len() - 1]);
    let mut digit = u64::try_from(estimate).unwrap_or(u64::MAX);
    let (mut carry, mut borrow) = (0, false);
    for (limb, &factor) in rest.iter_mut().zip(divisor) {
        let product;
        (product, carry) = factor.carrying_mul(digit, carry);
        (*limb, borrow) = limb.borrowing_sub(product, borrow);
    }
    let (mut excess, mut is_negative) = high.borrowing_sub(carry, borrow);
    while is_negative {
        let mut carry = false;
        for (limb, &term) in rest.iter_mut().zip(divisor) {
            (*limb, carry) = limb.carrying_add(term, carry);
        }
        (excess, carry) = excess.carrying_add(0, carry);
        (digit, is_negative) = (digit - 1, !carry);
    }
    *high = digit;
}

/// Writes `limbs` times two to a `count` below 64, as one limb more, at the start of `result`.
#[inline]
pub fn shift_limbs_left(result: &mut [u64], limbs: &[u64], count: u32) {
    let mut carry = 0;
    for (shifted, &limb) in result.iter_mut().zip(limbs) {
        (*shifted, carry) = (limb << count | carry, limb.unbounded_shr(64 - count));
    }
    result[limbs.len()] = carry;
}

/// Divides `limbs` by two to a `count` below 64.
#[inline]
pub fn shift_limbs_right(limbs: &mut [u64], count: u32) {
    let mut carry = 0;
    for limb in limbs.iter_mut().rev() {
        (*limb, carry) = (*limb >> count | carry, limb.unbounded_shl(64 - count));
    }
}

fn trimmed(limbs: &[u64]) -> &[u64] {
    let last = limbs.iter().rposition(|&limb| limb != 0);
    &limbs[..last.map_or(0, |last| last + 1)]
}

#[cfg(test)]
mod tests {
    use dashu_int::ops::DivRem;
    use proptest::collection::vec;
    use proptest::prelude::*;
    use proptest::sample::select;

    use super::*;

    /// Extreme limbs make the estimates wrong.
    fn limbs() -> impl Strategy<Value = Vec<u64>> {
        let extreme = select(vec![0, 1, 1 << 63, (1 << 63) - 1, u64::MAX - 1, u64::MAX]);
        let limbs = vec(prop_oneof![any::<u64>(), extreme], 1..=MAX_LIMBS);
        limbs.prop_filter("the last is not zero", |it| it.last() != Some(&0))
    }

    proptest! {
        #![proptest_config(ProptestConfig::with_cases(20_000))]

        #[test]
        fn it_agrees_with_the_crate(one in limbs(), other in limbs(), signs: [bool; 2]) {
            let (top, bottom) = if one.len() < other.len() { (other, one) } else { (one, other) };
            let (dividend, divisor) = (Integer::new(signs[0], &top), Integer::new(signs[1], &bottom));
            let mut scratch = [0; _];
            let found = short_division(dividend, divisor, &mut scratch).unwrap();
            let expected = dividend.to_big().div_rem(divisor.to_big());
            prop_assert_eq!(found, [Integer::from(&expected.0), Integer::from(&expected.1)]);
        }
    }
}
