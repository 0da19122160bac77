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
pub(crate) use implicit_roots::ImplicitRoot;
pub(crate) use live_across_allocation::LiveAcrossAllocation;
pub(crate) use marking::{MarkingAutomaton, Node};
pub(crate) use profitability::Profitability;

use std::rc::Rc;

use hrac_ir::{Func, Global, Link, Module, Point, Site, Value};
use rustc_hash::FxHashSet;

use crate::Budgets;
use crate::analysis::{
    Access, Availability, CallGraph, Conditions, DefUse, IndexRanges, Liveness, Resumptions,
};
use crate::manager::{Analysis, Context, Cutoffs};

/// The nulls that a module should have.
pub(crate) struct DeadPlaces {
    pub(crate) nulls: Vec<Null>,
    /// The dead links that are nullified before their root is defined.
    pub(crate) expected: FxHashSet<(Func, Access)>,
}

/// A place that is dead from some point on, and is worth a null there.
pub(crate) struct Null {
    pub(crate) func: Func,
    pub(crate) point: Point,
    pub(crate) place: Place,
    pub(crate) site: Site,
}

pub(crate) enum Place {
    /// A link on a path from a root.
    Link(Value, Link),
    /// The slot of a vector at an index.
    Slot([Value; 2]),
    Global(Global),
}

impl Analysis for DeadPlaces {
    const NAME: &'static str = "dead-links";

    fn compute(module: &Module, context: &mut Context) -> DeadPlaces {
        let inputs = Inputs {
            availability: context.analysis(module),
            conditions: context.analysis(module),
            def_use: context.analysis(module),
            call_graph: context.analysis(module),
            liveness: context.analysis(module),
            links: context.analysis(module),
            long_lived: context.analysis(module),
            ranges: context.analysis(module),
            resumptions: context.analysis(module),
            budgets: context.budgets(),
            cutoffs: context.cutoffs(),
        };
        let mut dead = DeadPlaces {
            nulls: Vec::new(),
            expected: FxHashSet::default(),
        };
        for code in inputs.def_use.functions(module) {
            links::find(&inputs, code, &mut dead);
        }
        for code in inputs.def_use.functions(module) {
            slots::find(&inputs, code, &mut dead.nulls);
        }
        globals::find(&inputs, module, &mut dead.nulls);
        dead
    }
}

/// What the three kinds of place are found from.
struct Inputs {
    availability: Rc<Availability>,
    conditions: Rc<Conditions>,
    def_use: Rc<DefUse>,
    call_graph: Rc<CallGraph>,
    liveness: Rc<Liveness>,
    links: Rc<LinkAliases>,
    long_lived: Rc<LiveAcrossAllocation>,
    ranges: Rc<IndexRanges>,
    resumptions: Rc<Resumptions>,
    budgets: Budgets,
    cutoffs: Cutoffs,
}
