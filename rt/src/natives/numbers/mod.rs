//! The natives of numbers.

mod arithmetic;
mod complex;
mod floats;
mod integers;
mod limbs;

use hrac_abi::layout::Value;
use hrac_numbers::exact::Integer;

use crate::view::Viewable;

const DIVISION_BY_ZERO: &str = "division by zero";

/// The number of an operand that its row says is an exact integer.
fn integer(number: &Value) -> Integer<'_> {
    number.as_integer().unwrap_or(0.into())
}
