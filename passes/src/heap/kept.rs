//! The paths from each parameter that callers keep live across the call.
//!
//! The paper takes nothing to be live when a function returns, so its callees cut links that their
//! callers still read. Here a parameter stays a root to the end, with these paths as its liveness.

use std::cell::RefCell;
use std::rc::Rc;

use hrac_ir::{Block, Func, Module, Point, Value};
use rustc_hash::FxHashMap;
use smallvec::smallvec;

use super::calls::{Caller, Calls};
use super::liveness::{Liveness, Moment};
use super::paths::{Equations, Form, Paths, Production, Solver, Symbol};
use super::sharing::Sharing;
use crate::{Analysis, Budgets, Context};

/// The roots that outlive each call of a block, by its index; none if there are too many.
type Survivors = FxHashMap<usize, Option<Vec<(Value, Paths)>>>;

pub(crate) struct Kept {
    calls: Rc<Calls>,
    liveness: Rc<Liveness>,
    sharing: Rc<Sharing>,
    budgets: Budgets,
    survivors: RefCell<FxHashMap<(Func, Block), Survivors>>,
    solver: RefCell<Solver<(Func, usize)>>,
}

impl Analysis for Kept {
    const NAME: &'static str = "kept";

    fn compute(module: &Module, context: &mut Context) -> Kept {
        let budgets = context.budgets();
        let max_productions = budgets.max_sharing_productions(module.size());
        Kept {
            calls: context.analysis(module),
            liveness: context.analysis(module),
            sharing: context.analysis(module),
            budgets,
            survivors: RefCell::default(),
            solver: RefCell::new(Solver::new(max_productions, budgets)),
        }
    }
}

impl Kept {
    /// The paths from the parameter of `func` at `index` that may be used after `func` returns, by
    /// other ways than its result.
    pub(crate) fn of_param(&self, module: &Module, func: Func, index: usize) -> Paths {
        (self.solver.borrow_mut()).solve(&Grammar(module, self), (func, index))
    }

    /// The paths from `argument` that the caller's own roots keep live across its call.
    pub(crate) fn by_caller(&self, module: &Module, caller: Caller, argument: Value) -> Paths {
        let Caller { func, point, .. } = caller;
        if self.liveness.is_crowded(module, func) {
            return Paths::widened();
        }
        let mut survivors = self.survivors.borrow_mut();
        let in_block = survivors.entry((func, point.block));
        let Some(roots) =
            &in_block.or_insert_with(|| self.survivors(module, func, point.block))[&point.index]
        else {
            return Paths::widened();
        };
        let kept = roots.iter().map(|(root, live)| {
            self.sharing
                .between(module, func, argument, *root)
                .then(live)
        });
        kept.fold(Paths::none(), |all, paths| {
            all.or(&paths.in_form(Form::Forward))
        })
    }

    fn survivors(&self, module: &Module, func: Func, block: Block) -> Survivors {
        let insts = &module.functions[func].blocks[block].insts;
        let max_roots = self.budgets.max_roots_at_point();
        let mut survivors = Survivors::default();
        self.liveness
            .walk_back(module, func, block, |Point { index, .. }, moment, roots| {
                if moment == Moment::Across && insts[index].op.is_call() {
                    let listed = || roots.clone().into_iter().collect();
                    survivors.insert(index, (roots.len() <= max_roots).then(listed));
                }
            });
        survivors
    }
}

struct Grammar<'a>(&'a Module, &'a Kept);

impl Equations for Grammar<'_> {
    type Unknown = (Func, usize);
    const FORM: Form = Form::Forward;

    fn home((func, _): (Func, usize)) -> usize {
        func.as_u32() as usize
    }

    fn productions(&self, (func, index): (Func, usize)) -> Vec<Production<(Func, usize)>> {
        let &Grammar(module, kept) = self;
        let mut productions = Vec::new();
        for &caller in kept.calls.callers(func) {
            let Some(argument) = caller.argument(index, module) else {
                continue;
            };
            productions.push(smallvec![Symbol::Known(
                kept.by_caller(module, caller, argument)
            )]);
            for (index, &param) in module.functions[caller.func].params().iter().enumerate() {
                let ways = kept.sharing.between(module, caller.func, argument, param);
                productions.push(smallvec![
                    Symbol::Known(ways),
                    Symbol::Unknown((caller.func, index))
                ]);
            }
        }
        productions
    }
}
