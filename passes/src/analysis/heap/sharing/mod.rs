//! Sharing: the bipaths between two values of a function.
//!
//! A word `α·~β` from `x` to `y` says that `x.α` and `y.β` may be one object. Whenever two paths
//! meet in an object that does not [escape](PointsTo::escapes), some word says so of them, or of
//! what is left when a common ending is cut from both. Pairs of values are solved only on demand.

mod caller_retained;
mod equations;

pub(crate) use caller_retained::CallerRetainedPaths;

use std::cell::RefCell;
use std::rc::Rc;

use cranelift_entity::{PrimaryMap, SecondaryMap};
use hrac_ir::{Func, Module, Value};

use crate::Budgets;
use crate::analysis::{CallGraph, DefUse, Location, PointsTo, Summaries};
use crate::automata::{PathSolver, Paths};
use crate::dataflow::{Lattice, propagate};
use crate::manager::{Analysis, Context};
use equations::{Between, Callers, Grammar};

/// A set of locations, each hashed to one bit.
#[derive(Clone, Copy, Default)]
struct BloomFilter(u128);

impl Lattice for BloomFilter {
    fn join(&mut self, other: &BloomFilter) -> bool {
        let grows = other.0 & !self.0 != 0;
        self.0 |= other.0;
        grows
    }
}

/// The paths by which two values of a function may lead to the same object.
///
/// Objects that [escape](PointsTo::escapes) are left out: take those to be shared with everything.
pub struct Sharing {
    def_use: Rc<DefUse>,
    call_graph: Rc<CallGraph>,
    summaries: Rc<Summaries>,
    budgets: Budgets,
    /// The locations that each value may lead to, without those that escape.
    reach: PrimaryMap<Func, PrimaryMap<Value, BloomFilter>>,
    solver: RefCell<PathSolver<Between>>,
}

impl Analysis for Sharing {
    const NAME: &'static str = "sharing";

    fn compute(module: &Module, context: &mut Context) -> Sharing {
        let points_to = context.analysis::<PointsTo>(module);
        let filters = filters(module, &points_to);
        let reach = module.functions.iter().map(|(func, function)| {
            let reach = |value| {
                let locations = points_to.of_value(func, value).locations.iter();
                BloomFilter(locations.fold(0, |all, &it| all | filters[it].0))
            };
            function.values.keys().map(reach).collect()
        });
        let budgets = context.budgets();
        let max_productions = budgets.max_sharing_productions(module.size());
        Sharing {
            def_use: context.analysis(module),
            call_graph: context.analysis(module),
            summaries: context.analysis(module),
            budgets,
            reach: reach.collect(),
            solver: RefCell::new(PathSolver::new(budgets).reading_at_most(max_productions)),
        }
    }
}

impl Sharing {
    /// The bipaths from one value to another. `cdr.~car` says that the cdr of `from` may be the car
    /// of `to`. The definition of one value must dominate that of the other.
    pub fn between(&self, module: &Module, func: Func, from: Value, to: Value) -> Paths {
        let grammar = Grammar(module, self);
        let callers = Callers::Actual;
        let bipaths = grammar.all(Between {
            func,
            from,
            to,
            callers,
        });
        self.solver.borrow_mut().union(&grammar, &bipaths)
    }

    /// A quick test: false if the two values have no object in common, apart from those that escape.
    pub fn may_share(&self, func: Func, left: Value, right: Value) -> bool {
        self.reach[func][left].0 & self.reach[func][right].0 != 0
    }

    /// How many pairs of values have been widened so far.
    pub(crate) fn widened(&self) -> usize {
        self.solver.borrow().widened().count()
    }
}

fn filters(module: &Module, points_to: &PointsTo) -> SecondaryMap<Location, BloomFilter> {
    let mut holders = SecondaryMap::<Location, Vec<Location>>::new();
    let mut own = Vec::new();
    for location in points_to.locations().filter(|&it| !points_to.escapes(it)) {
        own.push((location, BloomFilter(1 << (location.as_u32() % u128::BITS))));
        for &held in points_to
            .fields(location, module)
            .flat_map(|(_, field)| field.locations)
        {
            holders[held].push(location);
        }
    }
    propagate(own, |location| holders[location].iter().copied())
}
