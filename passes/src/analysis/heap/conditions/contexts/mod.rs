//! Contexts: the calls of a function, and the iterations of a walk, told apart by their constants.
//!
//! No code is copied. A context says which values are constant, and so which branches may be taken.

mod finder;
mod selectors;
mod walks;

use cranelift_entity::{EntitySet, PrimaryMap, SecondaryMap, entity_impl};
use hrac_ir::{Block, Constant, Func, Inst, Value};
use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;

use crate::analysis::{Callee, EdgeIndex, Use};
use walks::{Walk, Walks};

/// A function with the values of some of its parameters, or one iteration of a [`Walk`] in that.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) struct CallingContext(u32);
entity_impl!(CallingContext);

impl CallingContext {
    /// The context that stands for every call of `func`.
    pub(crate) fn any(func: Func) -> CallingContext {
        CallingContext(func.as_u32())
    }
}

/// The positions of parameters, each with its value.
type Bindings = SmallVec<[(usize, Constant); 2]>;

/// Parameters, each with its value.
type Bound = SmallVec<[(Value, Constant); 2]>;

pub(super) struct Contexts {
    contexts: PrimaryMap<CallingContext, ContextData>,
    calls: FxHashMap<(Func, Bindings), CallingContext>,
    /// The iteration that an edge begins.
    jumps: FxHashMap<(CallingContext, EdgeIndex), CallingContext>,
    /// The constants that each function names, and the outcomes of its tests that are known.
    named: PrimaryMap<Func, FxHashMap<Value, Constant>>,
    selectors: SecondaryMap<Func, Vec<usize>>,
    walks: PrimaryMap<Func, Option<Walks>>,
    unrolled: EntitySet<Func>,
}

struct ContextData {
    func: Func,
    /// The parameters that are constant only here, and the results that follow from them.
    bound: Bound,
    computed: FxHashMap<Value, Constant>,
    /// None if all of the function may run.
    feasible: Option<Feasible>,
    /// For an iteration, the context of its call and the index of its walk. It speaks only of the
    /// values that the walk defines.
    iteration: Option<(CallingContext, usize)>,
}

impl ContextData {
    fn constant(&self, value: Value) -> Option<Constant> {
        let bound = self.bound.iter().find(|it| it.0 == value).map(|it| &it.1);
        bound.or_else(|| self.computed.get(&value)).copied()
    }
}

/// The code that may run in one context. That of an iteration ends with the first blocks outside.
#[derive(Default)]
struct Feasible {
    blocks: FxHashSet<Block>,
    /// For each branch whose condition is known, the edge that it takes.
    taken: FxHashMap<Block, usize>,
}

impl Contexts {
    pub(super) fn all(&self) -> impl Iterator<Item = CallingContext> {
        self.contexts.keys()
    }

    pub(super) fn func(&self, context: CallingContext) -> Func {
        self.contexts[context].func
    }

    /// The context itself, or for an iteration that of its call.
    pub(super) fn call_of(&self, context: CallingContext) -> CallingContext {
        self.contexts[context]
            .iteration
            .map_or(context, |(call, _)| call)
    }

    /// Whether any iteration in `func` has a context.
    pub(super) fn unrolls(&self, func: Func) -> bool {
        self.unrolled.contains(func)
    }

    /// The constant that `value` always is.
    pub(super) fn constant(&self, context: CallingContext, value: Value) -> Option<Constant> {
        let named = self.named[self.func(context)].get(&value).copied();
        let own = |context: CallingContext| self.contexts[context].constant(value);
        named
            .or_else(|| own(context))
            .or_else(|| own(self.call_of(context)))
    }

    /// A call for which the budget had no context enters the general one.
    pub(super) fn entered(
        &self,
        context: CallingContext,
        inst: &Inst,
        callee: Callee,
    ) -> CallingContext {
        if self.selectors[callee.func].is_empty() {
            return CallingContext::any(callee.func);
        }
        let key = (callee.func, self.bindings(context, inst, callee));
        let known = self.calls.get(&key).copied();
        known.unwrap_or(CallingContext::any(callee.func))
    }

    /// The context of the instruction or the parameter that `usage` gives its value to.
    pub(super) fn after(&self, context: CallingContext, usage: Use) -> CallingContext {
        let walk = self.walk(context);
        let within = |block: Block| match walk {
            Some(walk) if walk.blocks.contains(&block) => context,
            _ => self.call_of(context),
        };
        match usage {
            Use::Passed(_, edge) if self.unrolls(self.func(context)) => {
                let next = self.jumps.get(&(within(edge.0), edge));
                next.copied().unwrap_or(self.call_of(context))
            }
            _ => within(usage.block()),
        }
    }

    pub(super) fn may_run(&self, context: CallingContext, usage: Use) -> bool {
        match usage {
            Use::Passed(_, edge) => self.may_take(context, edge),
            _ => self.may_enter(context, usage.block()),
        }
    }

    pub(super) fn may_enter(&self, context: CallingContext, block: Block) -> bool {
        let feasible = self.contexts[context].feasible.as_ref();
        let is_reached = |block| feasible.is_none_or(|it| it.blocks.contains(&block));
        match self.walk(context) {
            Some(walk) if !walk.blocks.contains(&block) => {
                let walks = self.walks[self.func(context)].as_ref();
                let mut exits = walk.exits.iter().filter(|&&exit| !is_reached(exit));
                let is_before =
                    |&exit| walks.is_some_and(|it| it.dominators.dominates(exit, block));
                !exits.any(is_before) && self.may_enter(self.call_of(context), block)
            }
            _ => is_reached(block),
        }
    }

    pub(super) fn may_take(&self, context: CallingContext, (from, index): EdgeIndex) -> bool {
        let feasible = self.contexts[context].feasible.as_ref();
        let taken = feasible.and_then(|feasible| feasible.taken.get(&from));
        self.may_enter(context, from) && taken.is_none_or(|&taken| taken == index)
    }

    fn walk(&self, context: CallingContext) -> Option<&Walk> {
        let (_, index) = self.contexts[context].iteration?;
        Some(&self.walks[self.func(context)].as_ref()?.all[index])
    }

    /// A function's call of itself binds no computed constant, or it would have a context for each level.
    fn bindings(&self, context: CallingContext, inst: &Inst, callee: Callee) -> Bindings {
        let data = &self.contexts[context];
        let is_count = |value| callee.func == data.func && data.computed.contains_key(&value);
        let selectors = self.selectors[callee.func].iter();
        let bound = selectors.filter(|&&it| callee.binds(it) && !is_count(inst.args[it]));
        let binding = |&it: &usize| Some((it, self.constant(context, inst.args[it])?));
        bound.filter_map(binding).collect()
    }
}
