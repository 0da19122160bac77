//! Which values may be held while the program allocates. Only their links are worth a null.

use hrac_ir::{Func, Module, Role, Value};
use rustc_hash::FxHashSet;

use super::body::{Bodies, Definition, Use};
use super::calls::Calls;
use super::liveness::{Liveness, Moment};
use super::sharing::Sharing;
use crate::{Analysis, Context};

/// The unexposed values that outlive an allocation, or that are handed on to one that does.
pub(crate) struct Held {
    values: FxHashSet<(Func, Value)>,
    /// The functions whose results are.
    results: FxHashSet<Func>,
    calls: std::rc::Rc<Calls>,
}

impl Analysis for Held {
    const NAME: &'static str = "held";

    fn compute(module: &Module, context: &mut Context) -> Held {
        let bodies = context.analysis::<Bodies>(module);
        let mut held = Held {
            values: FxHashSet::default(),
            results: FxHashSet::default(),
            calls: context.analysis(module),
        };
        let mut pending = outliving_allocations(module, context);
        while let Some((func, value)) = pending.pop() {
            if held.values.insert((func, value)) {
                held.add_suppliers(module, &bodies, (func, value), &mut pending);
            }
        }
        held
    }
}

impl Held {
    pub(crate) fn contains(&self, func: Func, value: Value) -> bool {
        self.values.contains(&(func, value))
    }

    /// Whether `usage` hands its value on to one that is held.
    pub(crate) fn hands_on(&self, module: &Module, func: Func, usage: Use) -> bool {
        match usage {
            Use::Tested => false,
            Use::Returned => self.results.contains(&func),
            Use::Passed(param) => self.contains(func, param),
            Use::Operand(point, index) => module.functions[func].inst(point).is_some_and(|inst| {
                match inst.op.role(index, module) {
                    Role::Argument => self.calls.callees(func, point).known.iter().any(|callee| {
                        (callee.param(index, module))
                            .is_some_and(|param| self.contains(callee.func, param))
                    }),
                    role => {
                        is_passed_on(role)
                            && inst
                                .result
                                .is_some_and(|result| self.contains(func, result))
                    }
                }
            }),
        }
    }

    fn add_suppliers(
        &mut self,
        module: &Module,
        bodies: &Bodies,
        (func, value): (Func, Value),
        pending: &mut Vec<(Func, Value)>,
    ) {
        let (function, body) = (&module.functions[func], &bodies[func]);
        match body.definition(value) {
            Some(Definition::Param(hrac_ir::Block::ENTRY, index)) => {
                let callers = self.calls.callers(func).iter();
                pending.extend(
                    callers
                        .filter_map(|caller| Some((caller.func, caller.argument(index, module)?))),
                );
            }
            Some(Definition::Param(block, index)) => {
                pending.extend(
                    body.graph
                        .incoming(function, block)
                        .map(|(_, edge)| (func, edge.args[index])),
                );
            }
            Some(Definition::Result(point)) => {
                let inst = &function.blocks[point.block].insts[point.index];
                let operands = inst.args.iter().enumerate();
                let passed =
                    operands.filter(|&(index, _)| is_passed_on(inst.op.role(index, module)));
                pending.extend(passed.map(|(_, &arg)| (func, arg)));
                let callees = inst
                    .op
                    .is_call()
                    .then(|| &self.calls.callees(func, point).known);
                for callee in callees
                    .into_iter()
                    .flatten()
                    .filter(|callee| self.results.insert(callee.func))
                {
                    pending.extend(
                        bodies[callee.func]
                            .returned
                            .iter()
                            .map(|&value| (callee.func, value)),
                    );
                }
            }
            None => {}
        }
    }
}

/// Whether the result of an instruction keeps an operand in this role reachable.
fn is_passed_on(role: Role) -> bool {
    matches!(role, Role::Held(_) | Role::Forwarded | Role::Appended)
}

fn outliving_allocations(module: &Module, context: &mut Context) -> Vec<(Func, Value)> {
    let (bodies, calls) = (
        context.analysis::<Bodies>(module),
        context.analysis::<Calls>(module),
    );
    let (liveness, sharing) = (
        context.analysis::<Liveness>(module),
        context.analysis::<Sharing>(module),
    );
    let max_roots = context.budgets().max_roots_at_point();
    let mut outliving = Vec::new();
    for (func, function) in &module.functions {
        let is_unexposed = |value: &Value| sharing.may_share(func, *value, *value);
        let has_unexposed = function.values.keys().any(|value| is_unexposed(&value));
        if !has_unexposed || liveness.is_crowded(module, func) {
            continue;
        }
        for &block in bodies[func].graph.reverse_postorder() {
            liveness.walk_back(module, func, block, |point, moment, roots| {
                let inst = function.inst(point).filter(|_| moment == Moment::Across);
                if inst.is_some_and(|inst| calls.allocates(func, point, inst)) {
                    let roots = roots.keys().take(max_roots).copied();
                    outliving.extend(roots.filter(is_unexposed).map(|root| (func, root)));
                }
            });
        }
    }
    outliving
}
