//! Which values may be live while the program allocates. Only their links are worth a null.

use std::rc::Rc;

use cranelift_entity::EntitySet;
use hrac_ir::{Block, Func, Inst, Module, Role, Value};
use rustc_hash::FxHashSet;

use crate::analysis::{CallGraph, Code, DefUse, Definition, Liveness, Sharing, Use};
use crate::dataflow::reach;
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
        live.values = reach(
            outliving_allocations(module, context),
            |(func, value), next| {
                live.add_sources(&def_use, def_use.of(module, func), value, next);
            },
        );
        live
    }
}

impl LiveAcrossAllocation {
    pub(crate) fn contains(&self, func: Func, value: Value) -> bool {
        self.values.contains(&(func, value))
    }

    /// Whether `usage` makes its value flow into one of them.
    pub(crate) fn flows_in(&self, code: Code, usage: Use) -> bool {
        let Code { module, func, .. } = code;
        match usage {
            Use::Tested(_) => false,
            Use::Returned(_) => self.results.contains(&func),
            Use::Passed(param, _) => self.contains(func, param),
            Use::Operand(point, index) => {
                let inst = code.inst(point);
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
        def_use: &DefUse,
        code: Code,
        value: Value,
        sources: &mut Vec<(Func, Value)>,
    ) {
        let Code { module, func, .. } = code;
        match code.definition(value) {
            Some(Definition::Param(Block::ENTRY, index)) => {
                for caller in self.call_graph.callers(func) {
                    sources.extend(caller.argument(index, module).map(|it| (caller.func, it)));
                }
            }
            Some(Definition::Param(block, index)) => {
                let edges = code.graph().incoming(code.function, block);
                sources.extend(edges.map(|(_, edge)| (func, edge.args[index])));
            }
            Some(Definition::Result(point)) => {
                let inst = code.inst(point);
                for (index, &arg) in inst.args.iter().enumerate() {
                    if is_passed_on(inst.op.role(index, module)) {
                        sources.push((func, arg));
                    }
                }
                if !inst.op.is_call() {
                    return;
                }
                for callee in &self.call_graph.callees(func, point).known {
                    if self.results.insert(callee.func) {
                        let returned = def_use.of(module, callee.func).returned().iter();
                        sources.extend(returned.map(|&value| (callee.func, value)));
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
    for code @ Code { func, .. } in def_use.functions(module) {
        let is_local = |value: &Value| sharing.may_share(func, *value, *value);
        if !code.function.values.keys().any(|value| is_local(&value)) {
            continue;
        }
        let mut found = EntitySet::new();
        let allocates = |point, inst: &Inst| call_graph.allocates(func, point, inst);
        liveness.across(code, allocates, |_, roots| {
            found.extend(roots.keys().copied())
        });
        outliving.extend(found.iter().filter(is_local).map(|root| (func, root)));
    }
    outliving
}
