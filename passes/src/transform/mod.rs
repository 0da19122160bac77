//! The passes: one file or folder for each.
//!
//! Each keeps the program's output, its errors with their positions, and its status. None lets
//! data live longer than it did.

mod annotate;
mod finish;
mod guide_marker;
mod inline;
mod insert_nulls;
mod loops;
mod lower_to_heap;
mod null_dead_values;
mod outline;
mod pass_globals;
mod simplify;
mod specialise_by_demand;
mod specialise_closures;
mod speculate;
mod trim;
mod types;
mod unbox;
mod unroll;

pub(crate) use annotate::{
    ANNOTATE_AVAILABILITY, ANNOTATE_LIVENESS, ANNOTATE_NULLS, ANNOTATE_SHARING,
};
pub(crate) use finish::FINISH;
pub(crate) use guide_marker::GUIDE_MARKER;
pub(crate) use inline::{INLINE, Inline};
pub(crate) use insert_nulls::INSERT_NULLS;
pub(crate) use loops::LOOPS;
pub(crate) use lower_to_heap::LOWER_TO_HEAP;
pub(crate) use null_dead_values::NULL_DEAD_VALUES;
pub(crate) use outline::OUTLINE;
pub(crate) use pass_globals::PASS_GLOBALS;
pub(crate) use simplify::SIMPLIFY;
pub(crate) use specialise_by_demand::SPECIALISE_BY_DEMAND;
pub(crate) use specialise_closures::{SPECIALISE_CLOSURES, SpecialiseClosures};
pub(crate) use speculate::SPECULATE;
pub(crate) use trim::TRIM;
pub(crate) use types::TYPES;
pub(crate) use unbox::UNBOX;
pub(crate) use unroll::{UNROLL, Unroll};
