//! Exact numbers of any size, apart from where they are stored.
//!
//! [`Integer`] and [`Fraction`] borrow their limbs, so a comparison or a conversion copies nothing.
//! Work that is more than linear is left to `dashu`, and its results are [`IBig`] and [`Ratio`].

mod division;
mod fraction;
mod gcd;
mod integer;
mod ratio;
mod rounding;
mod small;
#[cfg(test)]
mod tests;

pub use dashu_int::IBig;
pub use division::{shift_limbs_left, shift_limbs_right, short_division};
pub use fraction::Fraction;
pub use gcd::gcd;
pub use integer::Integer;
pub use ratio::Ratio;
pub use small::SmallRatio;
