//! Liveness: the paths from each value that the rest of the run may use.
//!
//! A path is live if the object at its end may be used: dereferenced, tested, compared or printed.
//! To load or copy a link is no use of it. Every prefix of a live path is live.
//!
//! The sets are solved with refined steps, which name slots and test discriminants. A method says
//! so if it gives them as they are. The others make them plain.

mod equations;
mod points;
mod witness;

use cranelift_entity::PrimaryMap;
use hrac_ir::{Func, Global, Module, Value};

use crate::Budgets;
use crate::analysis::{CallingContext, Code, Use};
use crate::automata::{Form, Paths, Production};
use crate::manager::{Analysis, Context, Cutoff};
use equations::{Grammar, Inputs, Live, Scope};
use points::LazyBlocks;

pub(super) use equations::SolvedLiveness;
pub(crate) use points::{Moment, Roots};
pub(crate) use witness::{Certainty, Origin, TraceStep, Witness};

/// The live paths of every value of a module. Each method takes the module that was analysed.
///
/// A value whose type keeps it out of the heap is not analysed: it counts as used, and is no root.
pub struct Liveness {
    inputs: Inputs,
    budgets: Budgets,
    blocks: PrimaryMap<Func, LazyBlocks>,
}

impl Analysis for Liveness {
    const NAME: &'static str = "liveness";

    fn compute(module: &Module, context: &mut Context) -> Liveness {
        let values = module.functions.iter().flat_map(|(func, function)| {
            let context = CallingContext::any(func);
            let traced = function.values.iter().filter(|(_, it)| it.ty.is_traced());
            traced.map(move |(value, _)| Live::Value(context, value, Scope::Whole))
        });
        Liveness::solving(module, values, context)
    }
}

/// Liveness for a pass that asks mostly about results. Other sets are solved only on demand.
pub(crate) struct ResultLiveness(pub(crate) Liveness);

impl Analysis for ResultLiveness {
    const NAME: &'static str = Liveness::NAME;

    fn compute(module: &Module, context: &mut Context) -> ResultLiveness {
        let results = module.functions.keys().map(Live::Result);
        ResultLiveness(Liveness::solving(module, results, context))
    }
}

impl Liveness {
    /// The live paths of `value` where it is defined.
    pub fn of_value(&self, module: &Module, func: Func, value: Value) -> Paths {
        let live = self.grammar(module).whole(func, value);
        self.evaluate(module, &[live]).plain()
    }

    /// The paths that any caller uses of the result of `func`.
    pub(crate) fn of_result(&self, module: &Module, func: Func) -> Paths {
        self.solve(module, Live::Result(func)).plain()
    }

    /// The refined paths that are live from `global`.
    pub(crate) fn of_global(&self, module: &Module, global: Global) -> Paths {
        self.solve(module, Live::Global(global))
    }

    /// The refined summary of `value`: the `I` and the `D` of its liveness `I ∪ D·σ`.
    pub(crate) fn summary(&self, module: &Module, func: Func, value: Value) -> (Paths, Paths) {
        let context = CallingContext::any(func);
        let own = self.grammar(module).live(context, value, Scope::Own);
        let own = self.evaluate(module, &[own]);
        (own, self.inputs.summaries.to_result(module, context, value))
    }

    /// The live paths of `value` in a call of `func` of whose result `demand` is used.
    pub(crate) fn under(&self, module: &Module, func: Func, value: Value, demand: &Paths) -> Paths {
        let (own, to_result) = self.summary(module, func, value);
        own.or(&to_result.then(demand).in_form(Form::Forward))
            .plain()
    }

    /// The refined paths that one use demands of `value`.
    pub(crate) fn demand(&self, code: Code, value: Value, usage: Use) -> Paths {
        let (grammar, context) = (self.grammar(code.module), CallingContext::any(code.func));
        let demand = grammar.demand(context, value, usage, Scope::Whole);
        self.evaluate(code.module, &demand)
    }

    /// As [`Paths::describe_live`], with the slots and the tests of a refined set.
    pub(crate) fn describe(&self, module: &Module, live: &Paths) -> String {
        live.to_regex_without_prefixes(&|step| {
            self.inputs.conditions.discriminants.spell(step, module)
        })
    }

    fn solving(module: &Module, sets: impl Iterator<Item = Live>, context: &mut Context) -> Self {
        let blocks = module.functions.keys().map(|_| LazyBlocks::default());
        let liveness = Liveness {
            inputs: Inputs::new(module, context),
            budgets: context.budgets(),
            blocks: blocks.collect(),
        };
        let solver = &liveness.inputs.solved.solver;
        solver
            .borrow_mut()
            .solve_all(&liveness.grammar(module), sets);
        for widened in solver.borrow().widened() {
            context.cutoffs().add(Cutoff::LiveSet, 1);
            context.count(
                "live sets widened to everything",
                widened.is_everything().into(),
            );
        }
        liveness
    }

    fn solve(&self, module: &Module, live: Live) -> Paths {
        self.evaluate(module, &[Production::unknown(live)])
    }

    fn evaluate(&self, module: &Module, productions: &[Production<Live>]) -> Paths {
        let mut solver = self.inputs.solved.solver.borrow_mut();
        solver.union(&self.grammar(module), productions)
    }

    fn grammar<'a>(&'a self, module: &'a Module) -> Grammar<'a> {
        let inputs = &self.inputs;
        Grammar { module, inputs }
    }
}
