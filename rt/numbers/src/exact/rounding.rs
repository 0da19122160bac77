//! Rounds a binary number to a double, once.

/// The exponents of the leading bits of the least and the greatest normal double.
const MIN_EXPONENT: i64 = f64::MIN_EXP as i64 - 1;
const MAX_EXPONENT: i64 = f64::MAX_EXP as i64 - 1;

/// The double nearest to `significand` times two to the `exponent`, with ties going to the even one.
///
/// The significand's top bit is set. The `sticky` bit says that the true value is
/// above the significand, by less than one.
pub(super) fn nearest(negative: bool, significand: u64, sticky: bool, exponent: i64) -> f64 {
    let leading = exponent + 63;
    let magnitude = if leading > MAX_EXPONENT {
        f64::INFINITY
    } else {
        let subnormal = (MIN_EXPONENT - leading).clamp(0, 64) as u32;
        let dropped = 64 - f64::MANTISSA_DIGITS + subnormal;
        let kept = u128::from(significand) >> dropped;
        let rest = u128::from(significand) - (kept << dropped);
        let half = 1 << (dropped - 1);
        let rounds_up = rest > half || rest == half && (sticky || kept % 2 == 1);
        // The leading bit, and any carry out of the significand, add to the exponent's field.
        let field = (leading - MIN_EXPONENT).max(0) as u64;
        f64::from_bits((field << (f64::MANTISSA_DIGITS - 1)) + kept as u64 + u64::from(rounds_up))
    };
    if negative { -magnitude } else { magnitude }
}
