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

// What the code says, read off directly.
mod call_graph;
mod def_use;
mod invariants;
mod loops;
mod reentry;
mod scoped_map;

// What values may be.
mod conditions;
mod index_ranges;
mod points_to;
mod ranges;
mod signs;
mod types;
mod written_fields;

// The heap reference analyses.
mod availability;
mod caller_retained;
mod liveness;
mod marking;
mod paths;
mod pinned_links;
mod sharing;
mod summaries;

// Which nulls are safe, and which are worth while.
mod dead_globals;
mod dead_links;
mod dead_slots;
mod link_aliases;
mod live_across_allocation;
mod profitability;

#[cfg(test)]
mod tests;

pub use crate::automata::Paths;
pub use availability::Availability;
pub use liveness::Liveness;
pub use points_to::{Location, PointsTo, PointsToSet};
pub use sharing::Sharing;

pub(crate) use availability::AvailablePaths;
pub(crate) use call_graph::{
    CallGraph, Caller, calls_itself, direct_callees, entry_points, known_closures, recursive_groups,
};
pub(crate) use caller_retained::CallerRetainedPaths;
pub(crate) use dead_globals::dead_globals;
pub(crate) use dead_links::DeadLinks;
pub(crate) use dead_slots::last_reads_of_slots;
pub(crate) use def_use::{Chains, DefUse, Definition, Use, definitions, terminator_uses};
pub(crate) use invariants::Invariants;
pub(crate) use link_aliases::{Candidate, LinkAliases, Obstacle};
pub(crate) use live_across_allocation::LiveAcrossAllocation;
pub(crate) use liveness::{Hop, Moment, Origin, ResultLiveness};
pub(crate) use loops::LoopNesting;
pub(crate) use marking::{MarkingAutomaton, Node};
pub(crate) use paths::Path;
pub(crate) use pinned_links::Pin;
pub(crate) use profitability::Profitability;
pub(crate) use ranges::Range;
pub(crate) use reentry::Reentry;
pub(crate) use scoped_map::ScopedMap;
pub(crate) use types::{BranchFact, Fact, Facts, facts_after_inst, facts_on_branch, infer_types};

use crate::manager::Context;

/// Spares the next pass the solving of points-to sets and liveness.
///
/// The running pass must keep the numbers of functions and values, and only add nulls and remove
/// code. Then nothing becomes live that was not. Even an unguarded null demands nothing new, since
/// its path was live and checked already.
pub(crate) fn preserve_solutions(context: &mut Context) {
    context.preserve::<points_to::PointsToSolution>();
    context.preserve::<index_ranges::IndexRanges>();
    context.preserve::<written_fields::WrittenFields>();
    context.preserve::<conditions::Conditions>();
    context.preserve::<summaries::SolvedSummaries>();
    context.preserve::<liveness::SolvedLiveness>();
}
