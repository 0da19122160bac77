//! Facts about a module. An analysis changes nothing.
//!
//! A pass gets one from [`Context::analysis`], which caches it. Each method takes the module that
//! was analysed.
//!
//! | Analysis | Question |
//! | --- | --- |
//! | [`PointsTo`] | Which allocations may a value or a field refer to? |
//! | [`Liveness`] | Which [`Paths`] from a value may the rest of the run use? |
//! | [`Sharing`] | Which paths from two values may lead to one object? |
//! | [`Availability`] | Which paths from a value are sure to exist? |
//!
//! A link can be set to null if no path that may lead to it is live. Liveness and sharing decide
//! that, and availability decides whether the store needs a guard.
//!
//! The source has four layers: `control`, `values`, `heap` and `dead`. Each uses those before it.
//!
//! [`Context::analysis`]: crate::Context::analysis

mod control;
mod dead;
mod heap;
#[cfg(test)]
mod tests;
mod values;

pub use crate::automata::Paths;
pub use heap::{Availability, Liveness, PointsTo, PointsToSet, Sharing};
pub use values::Location;
pub(crate) use {control::*, dead::*, heap::*, values::*};
