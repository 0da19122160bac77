//! The passes that act on the heap analyses, or show them.

mod annotate;
mod guide_marker;
mod insert_nulls;
mod null_dead_values;
mod pass_globals;
mod specialise_by_demand;

pub(crate) use annotate::*;
pub(crate) use guide_marker::GUIDE_MARKER;
pub(crate) use insert_nulls::INSERT_NULLS;
pub(crate) use null_dead_values::NULL_DEAD_VALUES;
pub(crate) use pass_globals::PASS_GLOBALS;
pub(crate) use specialise_by_demand::SPECIALISE_BY_DEMAND;
