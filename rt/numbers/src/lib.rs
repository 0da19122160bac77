//! Exact and complex arithmetic, and the written forms of numbers. It knows no heap.
//!
//! ```
//! use hrac_numbers::numeral::{self, Numeral};
//!
//! let Some(Numeral::Exact(number)) = numeral::parse("#e1.25", 10) else { panic!() };
//! assert_eq!(numeral::spell_exact(number.as_fraction(), 10), "5/4");
//! ```

pub mod complex;
pub mod exact;
pub mod numeral;
