//! Which values may be live while the program allocates. Only their links are worth a null.

use std::rc::Rc;

use cranelift_entity::EntitySet;
use hrac_ir::{Block, Func, Module, Role, Value};
use rustc_hash::FxHashSet;

use crate::analysis::{CallGraph, DefUse, Definition, Liveness, Moment, Sharing, Use};
use crate::manager::{Analysis, Context};

/// The values that are live across an allocation, or flow into one that is. Those that only lead to
/// escaping objects are left out.
pub(crate) struct LiveAcrossAllocation {
    values: FxHashSet<(Func, Value)>,
    /// The functions whose results are.
    results: FxHashSet<Func>,
    call_graph: Rc<CallGraph>,
}

impl Analysis for LiveAcrossAllocation {
    const NAME: &'static str = "live-across-allocation";

    fn compute(module: &Module, context: &mut Context) -> LiveAcrossAllocation {
        let def_use = context.analysis::<DefUse>(module);
        let mut live = LiveAcrossAllocation {
            values: FxHashSet::default(),
            results: FxHashSet::default(),
            call_graph: context.analysis(module),
        };
        let mut pending = outliving_allocations(module, context);
        while let Some((func, value)) = pending.pop() {
            if live.values.insert((func, value)) {
                live.add_sources(module, &def_use, (func, value), &mut pending);
            }
        }
        live
    }
}

impl LiveAcrossAllocation {
    pub(crate) fn contains(&self, func: Func, value: Value) -> bool {
        self.values.contains(&(func, value))
    }

    /// Whether `usage` makes its value flow into one of them.
    pub(crate) fn flows_in(&self, module: &Module, func: Func, usage: Use) -> bool {
        match usage {
            Use::Tested(_) => false,
            Use::Returned(_) => self.results.contains(&func),
            Use::Passed(param, _) => self.contains(func, param),
            Use::Operand(point, index) => {
                let inst = &module.functions[func].blocks[point.block].insts[point.index];
                let role = inst.op.role(index, module);
                if role != Role::Argument {
                    let is_long_lived = |result| self.contains(func, result);
                    return is_passed_on(role) && inst.result.is_some_and(is_long_lived);
                }
                let callees = &self.call_graph.callees(func, point).known;
                callees.iter().any(|callee| {
                    let param = callee.param(index, module);
                    param.is_some_and(|param| self.contains(callee.func, param))
                })
            }
        }
    }

    fn add_sources(
        &mut self,
        module: &Module,
        def_use: &DefUse,
        (func, value): (Func, Value),
        pending: &mut Vec<(Func, Value)>,
    ) {
        let (function, chains) = (&module.functions[func], &def_use[func]);
        match chains.definition(value) {
            Some(Definition::Param(Block::ENTRY, index)) => {
                for caller in self.call_graph.callers(func) {
                    pending.extend(caller.argument(index, module).map(|it| (caller.func, it)));
                }
            }
            Some(Definition::Param(block, index)) => {
                let edges = chains.graph.incoming(function, block);
                pending.extend(edges.map(|(_, edge)| (func, edge.args[index])));
            }
            Some(Definition::Result(point)) => {
                let inst = &function.blocks[point.block].insts[point.index];
                for (index, &arg) in inst.args.iter().enumerate() {
                    if is_passed_on(inst.op.role(index, module)) {
                        pending.push((func, arg));
                    }
                }
                if !inst.op.is_call() {
                    return;
                }
                for callee in &self.call_graph.callees(func, point).known {
                    if self.results.insert(callee.func) {
                        let returned = def_use[callee.func].returned.iter();
                        pending.extend(returned.map(|&value| (callee.func, value)));
                    }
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
    let def_use = context.analysis::<DefUse>(module);
    let call_graph = context.analysis::<CallGraph>(module);
    let liveness = context.analysis::<Liveness>(module);
    let sharing = context.analysis::<Sharing>(module);
    let mut outliving = Vec::new();
    for (func, function) in &module.functions {
        let is_local = |value: &Value| sharing.may_share(func, *value, *value);
        let has_local = function.values.keys().any(|value| is_local(&value));
        if !has_local {
            continue;
        }
        let mut found = EntitySet::new();
        for &block in def_use[func].graph.reverse_postorder() {
            liveness.walk_back(module, func, block, |point, moment, roots| {
                let inst = function.inst(point).filter(|_| moment == Moment::Across);
                if inst.is_some_and(|inst| call_graph.allocates(func, point, inst)) {
                    found.extend(roots.keys().copied());
                }
            });
        }
        outliving.extend(found.iter().filter(is_local).map(|root| (func, root)));
    }
    outliving
}
