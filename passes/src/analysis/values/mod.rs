//! What values may be: their kinds, ranges, signs and shapes.
//!
//! This is the one layer that knows what each op computes.

mod location;
mod offsets;
mod ranges;
mod signs;
mod types;

pub use location::Location;
pub(crate) use offsets::as_sum;
pub(crate) use ranges::Range;
pub(crate) use signs::Signs;
pub(crate) use types::{
    BranchFact, Fact, Facts, Objects, facts_after_inst, facts_on_branch, has_complex_numbers,
    infer_ranges, infer_types, makes_complex,
};
