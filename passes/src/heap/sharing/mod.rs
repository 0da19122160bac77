//! Sharing: the bipaths between two values of a function.
//!
//! A word `α·~β` from `x` to `y` says that `x.α` and `y.β` may be one object. Whenever two paths
//! meet in an object that is not [exposed](Flow::is_exposed), some word says so of them, or of what
//! is left when a common ending is cut from both. Pairs of values are solved only when asked for.

mod equations;

use std::cell::RefCell;
use std::rc::Rc;

use cranelift_entity::{EntityRef, PrimaryMap, SecondaryMap};
use hrac_ir::{Func, Module, Value};

use equations::{Between, Callers, Grammar};

use super::body::Bodies;
use super::calls::Calls;
use super::flow::{Flow, Origin};
use super::paths::{Paths, Solver};
use super::summaries::Summaries;
use crate::{Analysis, Budgets, Context};

/// A set of origins, each hashed to one bit.
type Sketch = u128;

pub(crate) struct Sharing {
    bodies: Rc<Bodies>,
    calls: Rc<Calls>,
    summaries: Rc<Summaries>,
    budgets: Budgets,
    /// The unexposed origins that each value may lead to.
    reach: PrimaryMap<Func, PrimaryMap<Value, Sketch>>,
    solver: RefCell<Solver<Between>>,
}

impl Analysis for Sharing {
    const NAME: &'static str = "sharing";

    fn compute(module: &Module, context: &mut Context) -> Sharing {
        let flow = context.analysis::<Flow>(module);
        let sketches = sketches(module, &flow);
        let reach = module.functions.iter().map(|(func, function)| {
            let origins = function
                .values
                .keys()
                .map(|value| flow.value(func, value).origins);
            let joined = |origins: &[Origin]| {
                origins
                    .iter()
                    .fold(0, |all, &origin| all | sketches[origin])
            };
            origins.map(joined).collect()
        });
        let budgets = context.budgets();
        let max_productions = budgets.max_sharing_productions(module.size());
        Sharing {
            bodies: context.analysis(module),
            calls: context.analysis(module),
            summaries: context.analysis(module),
            budgets,
            reach: reach.collect(),
            solver: RefCell::new(Solver::new(max_productions, budgets)),
        }
    }
}

impl Sharing {
    /// The bipaths from one value to another. One of them must dominate the other.
    pub(crate) fn between(&self, module: &Module, func: Func, from: Value, to: Value) -> Paths {
        let grammar = Grammar {
            module,
            sharing: self,
        };
        let callers = Callers::Actual;
        let ways = grammar.all(Between {
            func,
            from,
            to,
            callers,
        });
        self.solver.borrow_mut().union(&grammar, &ways)
    }

    /// A quick test: false if the two values lead to no unexposed object in common.
    pub(crate) fn may_share(&self, func: Func, left: Value, right: Value) -> bool {
        self.reach[func][left] & self.reach[func][right] != 0
    }

    /// How many pairs of values have been widened so far.
    pub(crate) fn widened(&self) -> usize {
        self.solver.borrow().widened()
    }
}

fn sketches(module: &Module, flow: &Flow) -> SecondaryMap<Origin, Sketch> {
    let mut pending: Vec<Origin> = flow
        .origins()
        .filter(|&origin| !flow.is_exposed(origin))
        .collect();
    let mut holders = SecondaryMap::<Origin, Vec<Origin>>::new();
    let mut sketches = SecondaryMap::<Origin, Sketch>::new();
    for &origin in &pending {
        sketches[origin] = 1 << (origin.index() % Sketch::BITS as usize);
        for (_, field) in flow.fields(origin, module) {
            field
                .origins
                .iter()
                .for_each(|&held| holders[held].push(origin));
        }
    }
    while let Some(origin) = pending.pop() {
        for &holder in &holders[origin] {
            if sketches[origin] & !sketches[holder] != 0 {
                sketches[holder] |= sketches[origin];
                pending.push(holder);
            }
        }
    }
    sketches
}
