//! How control and values pass through the code: calls, loops, uses and re-entry.

mod call_graph;
mod def_use;
mod direct_calls;
mod invariants;
mod loops;
mod reentry;
mod resumptions;
mod scoped_map;

pub(crate) use call_graph::{Arguments, CallGraph, Callee, Callees, Caller};
pub(crate) use def_use::{
    Code, DefUse, Definition, EdgeIndex, Use, block_uses, definitions, terminator_uses,
};
pub(crate) use direct_calls::{
    call_counts, calls_itself, direct_callees, entry_points, known_closures, recursive_groups,
};
pub(crate) use invariants::Invariants;
pub(crate) use loops::LoopNesting;
pub(crate) use reentry::Reentry;
pub(crate) use resumptions::{ReentryOrder, Resumptions};
pub(crate) use scoped_map::ScopedMap;
