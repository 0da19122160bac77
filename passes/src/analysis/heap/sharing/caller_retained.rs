//! The paths from each parameter that callers keep live across the call.
//!
//! The paper takes nothing to be live when a function returns, so its callees cut links that their
//! callers still read. Here a parameter stays a root to the end, with these paths as its liveness.

use std::cell::RefCell;
use std::rc::Rc;

use hrac_ir::{Block, Func, Module, Value};
use rustc_hash::FxHashMap;

use crate::analysis::{CallGraph, Caller, DefUse, Liveness, Moment, Roots, Sharing};
use crate::automata::{Equations, Form, PathSolver, Paths, Production};
use crate::manager::{Analysis, Context};

/// The roots that outlive each call of a block, by its index.
type Survivors = FxHashMap<usize, Roots>;

pub(crate) struct CallerRetainedPaths {
    def_use: Rc<DefUse>,
    call_graph: Rc<CallGraph>,
    liveness: Rc<Liveness>,
    sharing: Rc<Sharing>,
    survivors: RefCell<FxHashMap<(Func, Block), Survivors>>,
    solver: RefCell<PathSolver<(Func, usize)>>,
}

impl Analysis for CallerRetainedPaths {
    const NAME: &'static str = "caller-retained-paths";

    fn compute(module: &Module, context: &mut Context) -> CallerRetainedPaths {
        let budgets = context.budgets();
        let max_productions = budgets.max_sharing_productions(module.size());
        CallerRetainedPaths {
            def_use: context.analysis(module),
            call_graph: context.analysis(module),
            liveness: context.analysis(module),
            sharing: context.analysis(module),
            survivors: RefCell::default(),
            solver: RefCell::new(PathSolver::new(budgets).reading_at_most(max_productions)),
        }
    }
}

impl CallerRetainedPaths {
    /// The paths from the parameter of `func` at `index` that may be used after `func` returns, by
    /// other ways than its result.
    pub(crate) fn of_param(&self, module: &Module, func: Func, index: usize) -> Paths {
        let mut solver = self.solver.borrow_mut();
        solver.solve(&Grammar(module, self), (func, index))
    }

    /// The paths from `argument` that the caller's own roots keep live across its call.
    pub(crate) fn by_caller(&self, module: &Module, caller: Caller, argument: Value) -> Paths {
        let Caller { func, point, .. } = caller;
        let mut survivors = self.survivors.borrow_mut();
        let in_block = survivors.entry((func, point.block));
        let roots =
            &in_block.or_insert_with(|| self.survivors(module, func, point.block))[&point.index];
        let retained = roots.iter().map(|(root, live)| {
            self.sharing
                .between(module, func, argument, *root)
                .then(live)
        });
        retained.fold(Paths::none(), |all, paths| {
            all.or(&paths.in_form(Form::Forward))
        })
    }

    fn survivors(&self, module: &Module, func: Func, block: Block) -> Survivors {
        let code = self.def_use.of(module, func);
        let mut survivors = Survivors::default();
        self.liveness
            .walk_back(code, block, |point, moment, roots| {
                if moment == Moment::Across && code.inst(point).op.is_call() {
                    survivors.insert(point.index, roots.clone());
                }
            });
        survivors
    }
}

struct Grammar<'a>(&'a Module, &'a CallerRetainedPaths);

impl Equations for Grammar<'_> {
    type Unknown = (Func, usize);
    const FORM: Form = Form::Forward;

    fn partition((func, _): (Func, usize)) -> usize {
        func.as_u32() as usize
    }

    fn productions(&self, (func, index): (Func, usize)) -> Vec<Production<(Func, usize)>> {
        let &Grammar(module, retained) = self;
        let mut productions = Vec::new();
        for &caller in retained.call_graph.callers(func) {
            let Some(argument) = caller.argument(index, module) else {
                continue;
            };
            let own = retained.by_caller(module, caller, argument);
            productions.push(Production::known(own));
            for (index, &param) in module.functions[caller.func].params().iter().enumerate() {
                let bipaths = retained
                    .sharing
                    .between(module, caller.func, argument, param);
                let further_out = Production::unknown((caller.func, index));
                productions.push(Production::known(bipaths).then(further_out));
            }
        }
        productions
    }
}
