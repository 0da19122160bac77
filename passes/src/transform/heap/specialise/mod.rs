//! Clones functions, so that what one caller does with its data is not held against another's.
//!
//! A clone is the same code: which call enters which never affects a result. The analyses are solved
//! afresh afterwards, so a poor choice here costs precision or size, and never safety.

mod by_demand;
mod by_object;
mod containers;
mod versions;

pub(crate) use by_demand::SPECIALISE_BY_DEMAND;
pub(crate) use by_object::SPECIALISE_BY_OBJECT;
