//! The paper's `D`: the bipaths from each value to the result of its function.
//!
//! A word `α·~β` of `D(x)` says that `x.α` may be the object `result.β`. It is the part of a
//! function's summary that does not depend on the caller, and liveness and sharing both use it.

use std::cell::RefCell;
use std::rc::Rc;

use hrac_ir::{Module, Role, Value};

use crate::analysis::{CallGraph, CallingContext, Code, Conditions, DefUse, Use};
use crate::automata::{Equations, Form, PathSolver, Paths, Production, guarded};
use crate::manager::{Analysis, Context, Cutoff};

pub(crate) struct Summaries {
    def_use: Rc<DefUse>,
    call_graph: Rc<CallGraph>,
    conditions: Rc<Conditions>,
    solved: Rc<SolvedSummaries>,
}

/// The summaries found so far. They stay safe while passes only add nulls and remove code.
pub(super) struct SolvedSummaries(RefCell<PathSolver<Unknown>>);

type Unknown = (CallingContext, Value);

impl Analysis for SolvedSummaries {
    const NAME: &'static str = Summaries::NAME;

    fn compute(_: &Module, context: &mut Context) -> SolvedSummaries {
        SolvedSummaries(RefCell::new(PathSolver::new(context.budgets())))
    }
}

impl Analysis for Summaries {
    const NAME: &'static str = "summaries";

    fn compute(module: &Module, context: &mut Context) -> Summaries {
        let summaries = Summaries {
            def_use: context.analysis(module),
            call_graph: context.analysis(module),
            conditions: context.analysis(module),
            solved: context.analysis(module),
        };
        let params = module.functions.iter().flat_map(|(func, function)| {
            let context = CallingContext::any(func);
            function.params().iter().map(move |&param| (context, param))
        });
        let mut solver = summaries.solved.0.borrow_mut();
        solver.solve_all(&Grammar(module, &summaries), params);
        context
            .cutoffs()
            .add(Cutoff::Summary, solver.widened().count());
        drop(solver);
        summaries
    }
}

impl Summaries {
    /// The bipaths from `value` to the result of its function, in `context`.
    pub(crate) fn to_result(
        &self,
        module: &Module,
        context: CallingContext,
        value: Value,
    ) -> Paths {
        let mut solver = self.solved.0.borrow_mut();
        solver.solve(&Grammar(module, self), (context, value))
    }
}

struct Grammar<'a>(&'a Module, &'a Summaries);

impl Equations for Grammar<'_> {
    type Unknown = Unknown;
    const FORM: Form = Form::Bipaths;

    fn partition((context, _): Unknown) -> usize {
        context.as_u32() as usize
    }

    fn dense_index(&self, (context, value): Unknown) -> Option<usize> {
        let is_general = self.1.conditions.is_general(context);
        is_general.then_some(value.as_u32() as usize)
    }

    fn productions(&self, (context, value): Unknown) -> Vec<Production<Unknown>> {
        let &Grammar(module, summaries) = self;
        let code = summaries
            .def_use
            .of(module, summaries.conditions.func(context));
        if !code.is_traced(value) {
            return Vec::new();
        }
        let guarded = |&usage: &Use| {
            let guard = summaries.conditions.guard(context, value, usage);
            guarded(guard, || summaries.onward(code, context, usage))
        };
        code.uses(value).iter().flat_map(guarded).collect()
    }
}

impl Summaries {
    /// The bipaths to the result by way of one use.
    fn onward(&self, code: Code, context: CallingContext, usage: Use) -> Vec<Production<Unknown>> {
        let context = self.conditions.after(context, usage);
        let from = |value| Production::unknown((context, value));
        let (point, index) = match usage {
            Use::Tested(_) => return Vec::new(),
            Use::Returned(_) => return vec![Production::known(Paths::here())],
            Use::Passed(param, _) => return vec![from(param)],
            Use::Operand(point, index) => (point, index),
        };
        let (module, inst) = (code.module, code.inst(point));
        match (inst.op.role(index, module), inst.result) {
            (Role::Written(_), _)
                if let Some((bipaths, context)) =
                    self.conditions.through_own_object(code, context, inst) =>
            {
                vec![Production::known(bipaths).then(Production::unknown((context, inst.args[0])))]
            }
            (_, None) | (Role::Inspected, _) => Vec::new(),
            (Role::Argument, Some(result)) => {
                let mut productions = Vec::new();
                for &callee in &self.call_graph.callees(code.func, point).known {
                    let entered = self.conditions.entered(context, inst, callee);
                    for (inward, param) in callee.flows(index, module) {
                        let inside = Production::unknown((entered, param));
                        productions.push(Production::known(inward).then(inside).then(from(result)));
                    }
                }
                productions
            }
            (_, Some(result)) => {
                let through = self.conditions.through(module, context, inst, index);
                vec![Production::known(through).then(from(result))]
            }
        }
    }
}
