//! The sharing equations, by cases on whichever of two values is defined later.
//!
//! The earlier value is the same object all the while, so this holds in loops too, where one SSA
//! value stands for many objects.

use hrac_ir::{Block, Func, Inst, Module, Point, Value};
use smallvec::{SmallVec, smallvec};

use super::Sharing;
use crate::analysis::{CallingContext, Code, Definition, through};
use crate::automata::{Equations, Form, Paths, Production};

/// The bipaths from one value of a function to another. From a value to itself, only the bipaths that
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

pub(super) struct Grammar<'a>(pub(super) &'a Module, pub(super) &'a Sharing);

impl Equations for Grammar<'_> {
    type Unknown = Between;
    const FORM: Form = Form::Bipaths;

    fn partition(between: Between) -> usize {
        between.func.as_u32() as usize
    }

    fn productions(&self, between: Between) -> Vec<Production<Between>> {
        let code = self.1.def_use.of(self.0, between.func);
        let (Some(from), Some(to)) = (code.definition(between.from), code.definition(between.to))
        else {
            return Vec::new();
        };
        let time = |definition| match definition {
            Definition::Param(block, _) => (code.graph().rank(block), 0),
            Definition::Result(point) => (code.graph().rank(point.block), 1 + point.index),
        };
        let later = if time(from) > time(to) { from } else { to };
        match later {
            Definition::Param(block, _) => self.on_entry(code, between, block),
            Definition::Result(point) => self.after(code, between, point),
        }
    }
}

impl Grammar<'_> {
    /// All the bipaths from one value to another, the empty one from a value to itself included.
    pub(super) fn all(&self, between: Between) -> Vec<Production<Between>> {
        let mut bipaths = self.proper(between);
        if between.from == between.to && !bipaths.is_empty() {
            bipaths.insert(0, Production::known(Paths::here()));
        }
        bipaths
    }

    /// The same, without that empty one.
    fn proper(&self, between: Between) -> Vec<Production<Between>> {
        let may_share = self.1.may_share(between.func, between.from, between.to);
        Vec::from_iter(may_share.then(|| Production::unknown(between)))
    }

    /// The bipaths between two values that stand in for those of `original`.
    fn instead(&self, original: Between, between: Between) -> Vec<Production<Between>> {
        if original.from == original.to {
            self.proper(between)
        } else {
            self.all(between)
        }
    }

    /// One of the two values is a parameter of `block`, and the other is no later.
    fn on_entry(&self, code: Code, between: Between, block: Block) -> Vec<Production<Between>> {
        let Between { func, from, to, .. } = between;
        let &Grammar(module, sharing) = self;
        let position = |value| match code.definition(value) {
            Some(Definition::Param(owner, index)) if owner == block => Some(index),
            _ => None,
        };
        let incoming = code
            .graph()
            .incoming(code.function, block)
            .map(|(_, edge)| {
                let passed = |value| position(value).map_or(value, |index| edge.args[index]);
                let (from, to) = (passed(from), passed(to));
                Between {
                    from,
                    to,
                    ..between
                }
            });
        let callers = match (block, between.callers) {
            (Block::ENTRY, Callers::Actual) => sharing.call_graph.callers(func),
            _ => &[],
        };
        let calls = callers.iter().filter_map(|caller| {
            Some(Between {
                func: caller.func,
                from: caller.argument(position(from)?, module)?,
                to: caller.argument(position(to)?, module)?,
                ..between
            })
        });
        incoming
            .chain(calls)
            .flat_map(|earlier| self.instead(between, earlier))
            .collect()
    }

    /// One of the two values is the result of the instruction after `point`.
    fn after(&self, code: Code, between: Between, point: Point) -> Vec<Production<Between>> {
        let inst = code.inst(point);
        let operands = self.operands(code.func, point, inst);
        let max_operands = self.1.budgets.max_sharing_operands();
        if operands.len() > max_operands && between.from == between.to {
            return vec![Production::known(Paths::widened())];
        }
        let sources = |value: Value| {
            if Some(value) == inst.result {
                operands.clone()
            } else {
                smallvec![(value, Paths::here())]
            }
        };
        let mut productions = Vec::new();
        for (left, (from, from_bipaths)) in sources(between.from).into_iter().enumerate() {
            for (right, (to, to_bipaths)) in sources(between.to).into_iter().enumerate() {
                let earlier = Between {
                    from,
                    to,
                    ..between
                };
                // Two operands in different places share properly even if they are one value.
                let bipaths = if left == right {
                    self.instead(between, earlier)
                } else {
                    self.all(earlier)
                };
                for bipath in bipaths {
                    let from_result = Production::known(from_bipaths.reversed());
                    productions.push(
                        from_result
                            .then(bipath)
                            .then(Production::known(to_bipaths.clone())),
                    );
                }
            }
        }
        if inst.op.is_call() && between.from == between.to {
            productions.extend(self.made_by_callees(code.func, point));
        }
        productions
    }

    /// The operands that the result of `inst` may lead into, each with the bipaths to the result.
    fn operands(&self, func: Func, point: Point, inst: &Inst) -> SmallVec<[(Value, Paths); 2]> {
        let &Grammar(module, sharing) = self;
        let bipaths = |index: usize| {
            if !inst.op.is_call() {
                return through(inst.op.role(index, module));
            }
            let callees = sharing.call_graph.callees(func, point).known.iter();
            callees
                .filter_map(|callee| Some((callee.func, callee.param(index, module)?)))
                .map(|(callee, param)| (CallingContext::any(callee), param))
                .map(|(context, param)| sharing.summaries.to_result(module, context, param))
                .fold(Paths::none(), |all, bipaths| all.or(&bipaths.plain()))
        };
        let shares = |arg| {
            inst.result
                .is_some_and(|it| sharing.may_share(func, arg, it))
        };
        let mut operands = SmallVec::new();
        for (index, &arg) in inst.args.iter().enumerate().filter(|it| shares(*it.1)) {
            operands.push((arg, bipaths(index)));
        }
        operands.retain(|(_, bipaths): &mut (_, Paths)| !bipaths.is_empty());
        operands
    }

    /// The self-sharing that the callees create in their results.
    fn made_by_callees(&self, func: Func, point: Point) -> Vec<Production<Between>> {
        let &Grammar(module, sharing) = self;
        let mut productions = Vec::new();
        for callee in &sharing.call_graph.callees(func, point).known {
            for &returned in sharing.def_use.of(module, callee.func).returned() {
                productions.extend(self.proper(Between {
                    func: callee.func,
                    from: returned,
                    to: returned,
                    callers: Callers::Ignored,
                }));
            }
        }
        productions
    }
}
