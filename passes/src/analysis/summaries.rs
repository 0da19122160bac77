//! The paper's `D`: the bipaths from each value to the result of its function.
//!
//! A word `α·~β` of `D(x)` says that `x.α` may be the object `result.β`. It is the part of a
//! function's summary that does not depend on the caller, and liveness and sharing both use it.

use std::cell::RefCell;
use std::rc::Rc;

use hrac_ir::{Func, Label, Module, Role, Value};
use smallvec::smallvec;

use super::call_graph::CallGraph;
use super::def_use::{DefUse, Use};
use crate::automata::{Equations, Form, Paths, Production, Solver, Symbol};
use crate::manager::{Analysis, Context};

pub(crate) struct Summaries {
    def_use: Rc<DefUse>,
    call_graph: Rc<CallGraph>,
    solved: Rc<SolvedSummaries>,
}

/// The summaries found so far. They stay safe while passes only add nulls and remove code.
pub(super) struct SolvedSummaries(RefCell<Solver<(Func, Value)>>);

impl Analysis for SolvedSummaries {
    const NAME: &'static str = Summaries::NAME;

    fn compute(_: &Module, context: &mut Context) -> SolvedSummaries {
        SolvedSummaries(RefCell::new(Solver::new(usize::MAX, context.budgets())))
    }
}

impl Analysis for Summaries {
    const NAME: &'static str = "summaries";

    fn compute(module: &Module, context: &mut Context) -> Summaries {
        let summaries = Summaries {
            def_use: context.analysis(module),
            call_graph: context.analysis(module),
            solved: context.analysis(module),
        };
        let params = module
            .functions
            .iter()
            .flat_map(|(func, function)| function.params().iter().map(move |&param| (func, param)));
        let mut solver = summaries.solved.0.borrow_mut();
        solver.solve_all(&Grammar(module, &summaries), params);
        context.count("summaries widened", solver.widened());
        drop(solver);
        summaries
    }
}

impl Summaries {
    /// The bipaths from `value` to the result of `func`.
    pub(crate) fn to_result(&self, module: &Module, func: Func, value: Value) -> Paths {
        let mut solver = self.solved.0.borrow_mut();
        solver.solve(&Grammar(module, self), (func, value))
    }
}

/// The bipaths from an operand in `role` to the result of its instruction, unless that is a call.
pub(crate) fn through(role: Role) -> Paths {
    match role {
        Role::Read(label) => Paths::forward(label),
        Role::Held(label) => Paths::backward(label),
        Role::Forwarded => Paths::here(),
        Role::Appended => Paths::backward(Label::CDR).then(&Paths::backward(Label::CDR).repeated()),
        Role::Inspected | Role::Written(_) | Role::Assigned(_) | Role::Thrown => Paths::none(),
        Role::Argument => unreachable!("the callees say what becomes of an argument"),
    }
}

struct Grammar<'a>(&'a Module, &'a Summaries);

impl Equations for Grammar<'_> {
    type Unknown = (Func, Value);
    const FORM: Form = Form::Bipaths;

    fn partition((func, _): (Func, Value)) -> usize {
        func.as_u32() as usize
    }

    fn dense_index((_, value): (Func, Value)) -> Option<usize> {
        Some(value.as_u32() as usize)
    }

    fn productions(&self, (func, value): (Func, Value)) -> Vec<Production<(Func, Value)>> {
        let &Grammar(
            module,
            Summaries {
                def_use,
                call_graph,
                ..
            },
        ) = self;
        let function = &module.functions[func];
        let onward = |value| Symbol::Unknown((func, value));
        let mut productions = Vec::new();
        if !function.values[value].ty.is_traced() {
            return productions;
        }
        for &usage in def_use[func].uses(value) {
            match usage {
                Use::Tested => {}
                Use::Returned => productions.push(smallvec![]),
                Use::Passed(param) => productions.push(smallvec![onward(param)]),
                Use::Operand(point, index) => {
                    let inst = &function.blocks[point.block].insts[point.index];
                    match (inst.op.role(index, module), inst.result) {
                        (_, None) | (Role::Inspected, _) => {}
                        (Role::Argument, Some(result)) => {
                            let callees = call_graph.callees(func, point).known.iter();
                            productions.extend(callees.filter_map(|callee| {
                                let param = (callee.func, callee.param(index, module)?);
                                Some(smallvec![Symbol::Unknown(param), onward(result)])
                            }));
                        }
                        (role, Some(result)) => {
                            productions
                                .push(smallvec![Symbol::Known(through(role)), onward(result)]);
                        }
                    }
                }
            }
        }
        productions
    }
}
