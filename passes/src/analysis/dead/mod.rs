//! Which links, slots and globals get a null, and what the marker can leave out.

mod aliases;
mod globals;
mod implicit_roots;
mod links;
mod live_across_allocation;
mod marking;
mod profitability;
mod slots;

pub(crate) use aliases::{Candidate, LinkAliases, Retainer};
pub(crate) use globals::dead_globals;
pub(crate) use implicit_roots::{ImplicitRoot, ImplicitRoots};
pub(crate) use links::DeadLinks;
pub(crate) use live_across_allocation::LiveAcrossAllocation;
pub(crate) use marking::{MarkingAutomaton, Node};
pub(crate) use profitability::Profitability;
pub(crate) use slots::last_reads_of_slots;
