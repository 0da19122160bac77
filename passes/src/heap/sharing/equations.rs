//! The sharing equations, by cases on whichever of two values is defined later.
//!
//! The earlier value is the same object all the while, so this holds in loops too, where one SSA
//! value stands for many objects.

use hrac_ir::{Block, Func, Inst, Module, Point, Value};
use smallvec::{SmallVec, smallvec};

use super::Sharing;
use crate::heap::body::Definition;
use crate::heap::paths::{Equations, Form, Paths, Production, Symbol};
use crate::heap::summaries::through;

/// The ways from one value of a function to another. From a value to itself, only the ways that
/// arrive by another path than they left by count: the others follow from the empty path.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Between {
    pub(super) func: Func,
    pub(super) from: Value,
    pub(super) to: Value,
    pub(super) callers: Callers,
}

/// What is assumed of a function's arguments.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Callers {
    /// They share as they may at any call.
    Actual,
    /// They share nothing, which leaves the sharing that the function itself makes.
    Ignored,
}

pub(super) struct Grammar<'a> {
    pub(super) module: &'a Module,
    pub(super) sharing: &'a Sharing,
}

impl Equations for Grammar<'_> {
    type Unknown = Between;
    const FORM: Form = Form::Bipaths;

    fn home(between: Between) -> usize {
        between.func.as_u32() as usize
    }

    fn productions(&self, between: Between) -> Vec<Production<Between>> {
        let body = &self.sharing.bodies[between.func];
        let (Some(from), Some(to)) = (body.definition(between.from), body.definition(between.to))
        else {
            return Vec::new();
        };
        let time = |definition| match definition {
            Definition::Param(block, _) => (body.graph.rank(block), 0),
            Definition::Result(point) => (body.graph.rank(point.block), 1 + point.index),
        };
        let later = if time(from) > time(to) { from } else { to };
        match later {
            Definition::Param(block, _) => self.on_entry(between, block),
            Definition::Result(point) => self.after(between, point),
        }
    }
}

impl Grammar<'_> {
    /// All the ways from one value to another, the empty one from a value to itself included.
    pub(super) fn all(&self, between: Between) -> Vec<Production<Between>> {
        let may_share = self
            .sharing
            .may_share(between.func, between.from, between.to);
        let same = (between.from == between.to).then(Production::new);
        let ways = same
            .into_iter()
            .chain([smallvec![Symbol::Unknown(between)]]);
        ways.filter(|_| may_share).collect()
    }

    /// The ways between two values that stand in for those of `original`.
    fn instead(&self, original: Between, between: Between) -> Vec<Production<Between>> {
        let mut ways = self.all(between);
        if original.from == original.to {
            ways.retain(|way| !way.is_empty());
        }
        ways
    }

    /// One of the two values is a parameter of `block`, and the other is no later.
    fn on_entry(&self, between: Between, block: Block) -> Vec<Production<Between>> {
        let Between { func, from, to, .. } = between;
        let (function, body) = (&self.module.functions[func], &self.sharing.bodies[func]);
        let position = |value| match body.definition(value) {
            Some(Definition::Param(home, index)) if home == block => Some(index),
            _ => None,
        };
        let incoming = body.graph.incoming(function, block).map(|(_, edge)| {
            let passed = |value| position(value).map_or(value, |index| edge.args[index]);
            let (from, to) = (passed(from), passed(to));
            Between {
                from,
                to,
                ..between
            }
        });
        let callers = match (block, between.callers) {
            (Block::ENTRY, Callers::Actual) => self.sharing.calls.callers(func),
            _ => &[],
        };
        let calls = callers.iter().filter_map(|caller| {
            Some(Between {
                func: caller.func,
                from: caller.argument(position(from)?, self.module)?,
                to: caller.argument(position(to)?, self.module)?,
                ..between
            })
        });
        incoming
            .chain(calls)
            .flat_map(|earlier| self.instead(between, earlier))
            .collect()
    }

    /// One of the two values is the result of the instruction after `point`.
    fn after(&self, between: Between, point: Point) -> Vec<Production<Between>> {
        let func = between.func;
        let inst = &self.module.functions[func].blocks[point.block].insts[point.index];
        let operands = self.operands(func, point, inst);
        let max_operands = self.sharing.budgets.max_sharing_operands();
        if operands.len() > max_operands && between.from == between.to {
            return vec![smallvec![Symbol::Known(Paths::widened())]];
        }
        let sources = |value: Value| match Some(value) == inst.result {
            true => operands.clone(),
            false => smallvec![(value, Paths::here())],
        };
        let mut productions = Vec::new();
        for (left, (from, from_ways)) in sources(between.from).into_iter().enumerate() {
            for (right, (to, to_ways)) in sources(between.to).into_iter().enumerate() {
                let earlier = Between {
                    from,
                    to,
                    ..between
                };
                // Two operands in different places share properly even if they are one value.
                let ways = if left == right {
                    self.instead(between, earlier)
                } else {
                    self.all(earlier)
                };
                productions.extend(ways.into_iter().map(|mut way| {
                    way.insert(0, Symbol::Known(from_ways.reversed()));
                    way.push(Symbol::Known(to_ways.clone()));
                    way
                }));
            }
        }
        if inst.op.is_call() && between.from == between.to {
            productions.extend(self.made_by_callees(func, point));
        }
        productions
    }

    /// The operands that the result of `inst` may lead into, each with the ways to the result.
    fn operands(&self, func: Func, point: Point, inst: &Inst) -> SmallVec<[(Value, Paths); 2]> {
        let Grammar { module, sharing } = *self;
        let ways = |index: usize| match inst.op.is_call() {
            true => (sharing.calls.callees(func, point).known.iter())
                .filter_map(|callee| Some((callee.func, callee.param(index, module)?)))
                .map(|(callee, param)| sharing.summaries.to_result(module, callee, param))
                .fold(Paths::none(), |all, ways| all.or(&ways)),
            false => through(inst.op.role(index, module)),
        };
        let shares = |arg| {
            inst.result
                .is_some_and(|result| sharing.may_share(func, arg, result))
        };
        let operands = inst
            .args
            .iter()
            .enumerate()
            .filter(|&(_, &arg)| shares(arg));
        let operands = operands.map(|(index, &arg)| (arg, ways(index)));
        operands.filter(|(_, ways)| !ways.is_empty()).collect()
    }

    /// The self-sharing that the callees create in their results.
    fn made_by_callees(
        &self,
        func: Func,
        point: Point,
    ) -> impl Iterator<Item = Production<Between>> {
        let callees = self.sharing.calls.callees(func, point).known.iter();
        callees.flat_map(|callee| {
            self.sharing.bodies[callee.func]
                .returned
                .iter()
                .flat_map(|&returned| {
                    let made = Between {
                        func: callee.func,
                        from: returned,
                        to: returned,
                        callers: Callers::Ignored,
                    };
                    self.instead(made, made)
                })
        })
    }
}
