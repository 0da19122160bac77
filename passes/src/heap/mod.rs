//! The heap reference analyses, and the passes that act on them.
//!
//! [`Liveness`] says which [`Paths`] from each value may still be used. Sharing says which paths
//! may meet, and availability which are sure to exist. A link is nullified if it is dead under all
//! its aliases; the guided marker needs liveness alone.

mod annotate;
mod availability;
mod body;
mod calls;
mod dead_globals;
mod dead_links;
mod dead_values;
mod explain;
mod flow;
mod guide;
mod held;
mod kept;
mod links;
mod liveness;
mod nullify;
mod paths;
mod sharing;
mod specialise;
mod summaries;
#[cfg(test)]
mod tests;
mod waste;

pub use explain::{Explanation, explain};
pub use liveness::Liveness;
pub use paths::Paths;

pub(crate) use annotate::{ANNOTATE_AVAILABILITY, ANNOTATE_LIVENESS, ANNOTATE_SHARING};
pub(crate) use dead_values::NULL_DEAD_VALUES;
pub(crate) use flow::{Flow, Origin};
pub(crate) use guide::GUIDE_MARKER;
pub(crate) use nullify::INSERT_NULLS;
pub(crate) use specialise::SPECIALISE;

/// Spares the next pass the solving of flow and liveness. The running pass must keep the numbers
/// of functions and values, and only add nulls and remove code: then nothing becomes live that was
/// not. Even an unguarded null demands nothing new, since its way was live and checked already.
fn hand_down_solutions(context: &mut crate::Context) {
    context.hand_down::<flow::FlowSets>();
    context.hand_down::<summaries::SolvedSummaries>();
    context.hand_down::<liveness::SolvedLiveness>();
}
