//! Calling contexts: functions, told apart by the constants that their callers pass.
//!
//! No code is copied. Only a parameter that may select something counts: one that is compared, is an
//! index, or becomes a discriminant.

use cranelift_entity::{EntityRef, EntitySet, PrimaryMap, SecondaryMap, entity_impl};
use hrac_ir::{
    Block, Class, Constant, Func, Function, Inst, Kinds, Module, Op, Prim, Role, Terminator, Value,
};
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use crate::Budgets;
use crate::analysis::{
    CallGraph, Callee, Chains, DefUse, Definition, EdgeIndex, Use, vector_index,
};

/// A function, with the values of some of its parameters.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) struct CallingContext(u32);
entity_impl!(CallingContext);

impl CallingContext {
    /// The context that stands for every call of `func`.
    pub(crate) fn any(func: Func) -> CallingContext {
        CallingContext(func.as_u32())
    }
}

/// Parameters, each with its value.
type Bindings = SmallVec<[(Value, Constant); 2]>;

pub(super) struct Contexts {
    contexts: PrimaryMap<CallingContext, ContextData>,
    numbers: FxHashMap<(Func, Bindings), CallingContext>,
    /// The symbols and the fixnums that each function names.
    constants: PrimaryMap<Func, FxHashMap<Value, Constant>>,
    selectors: SecondaryMap<Func, Vec<Selector>>,
}

struct ContextData {
    func: Func,
    bindings: Bindings,
    /// None if all of the function may run.
    feasible: Option<Feasible>,
}

/// A parameter, and the kinds of constant for which it gets a context.
#[derive(Clone, Copy)]
struct Selector {
    position: usize,
    param: Value,
    kinds: Kinds,
}

/// The code that may run in one context.
#[derive(Default)]
struct Feasible {
    blocks: EntitySet<Block>,
    /// For each branch whose condition is known, the edge that it takes.
    taken: FxHashMap<Block, usize>,
}

impl Contexts {
    pub(super) fn new(
        module: &Module,
        def_use: &DefUse,
        call_graph: &CallGraph,
        budgets: Budgets,
    ) -> Contexts {
        let general = module.functions.keys().map(|func| ContextData {
            func,
            bindings: Bindings::new(),
            feasible: None,
        });
        let constants = module
            .functions
            .values()
            .map(|it| named_constants(it, module));
        let mut contexts = Contexts {
            contexts: general.collect(),
            numbers: FxHashMap::default(),
            constants: constants.collect(),
            selectors: selectors(module, def_use, call_graph),
        };
        let mut budget = budgets.max_context_instructions(module.size());
        let sizes = PrimaryMap::<Func, _>::from_iter(module.functions.values().map(Function::size));
        let mut next = CallingContext::new(0);
        while let Some(&ContextData { func, .. }) = contexts.contexts.get(next) {
            let insts = def_use[func].insts(&module.functions[func]);
            for (point, inst) in insts.filter(|(_, inst)| inst.op.is_call()) {
                for &callee in &call_graph.callees(func, point).known {
                    let key = (callee.func, contexts.bindings(next, inst, callee));
                    let is_new = !key.1.is_empty() && !contexts.numbers.contains_key(&key);
                    if is_new
                        && contexts.may_enter(next, point.block)
                        && sizes[callee.func] <= budget
                    {
                        budget -= sizes[callee.func];
                        contexts.add(key, module, &def_use[callee.func]);
                    }
                }
            }
            next = CallingContext::new(next.index() + 1);
        }
        contexts
    }

    pub(super) fn all(&self) -> impl Iterator<Item = CallingContext> {
        self.contexts.keys()
    }

    pub(super) fn func(&self, context: CallingContext) -> Func {
        self.contexts[context].func
    }

    /// The symbol or the fixnum that `value` always is.
    pub(super) fn constant(&self, context: CallingContext, value: Value) -> Option<Constant> {
        let ContextData { func, bindings, .. } = &self.contexts[context];
        let bound = bindings.iter().find(|&&(param, _)| param == value);
        let constant = bound.map(|(_, constant)| constant);
        constant
            .or_else(|| self.constants[*func].get(&value))
            .copied()
    }

    /// A call for which the budget had no context enters the general one.
    pub(super) fn entered(
        &self,
        context: CallingContext,
        inst: &Inst,
        callee: Callee,
    ) -> CallingContext {
        let key = (callee.func, self.bindings(context, inst, callee));
        let known = self.numbers.get(&key).copied();
        known.unwrap_or(CallingContext::any(callee.func))
    }

    pub(super) fn may_run(&self, context: CallingContext, usage: Use) -> bool {
        match usage {
            Use::Operand(point, _) => self.may_enter(context, point.block),
            Use::Tested(block) | Use::Returned(block) => self.may_enter(context, block),
            Use::Passed(_, edge) => self.may_take(context, edge),
        }
    }

    pub(super) fn may_enter(&self, context: CallingContext, block: Block) -> bool {
        let feasible = self.contexts[context].feasible.as_ref();
        feasible.is_none_or(|feasible| feasible.blocks.contains(block))
    }

    pub(super) fn may_take(&self, context: CallingContext, (from, index): EdgeIndex) -> bool {
        let feasible = self.contexts[context].feasible.as_ref();
        let taken = feasible.and_then(|feasible| feasible.taken.get(&from));
        self.may_enter(context, from) && taken.is_none_or(|&taken| taken == index)
    }

    fn bindings(&self, context: CallingContext, inst: &Inst, callee: Callee) -> Bindings {
        let selectors = self.selectors[callee.func].iter();
        let bound = selectors
            .filter(|it| callee.binds(it.position))
            .filter_map(|selector| {
                let constant = self.constant(context, inst.args[selector.position])?;
                let kind = match constant {
                    Constant::Fixnum(_) => Kinds::FIXNUM,
                    _ => Kinds::SYMBOL,
                };
                selector
                    .kinds
                    .contains(kind)
                    .then_some((selector.param, constant))
            });
        bound.collect()
    }

    fn add(&mut self, (func, bindings): (Func, Bindings), module: &Module, chains: &Chains) {
        let context = self.contexts.push(ContextData {
            func,
            bindings: bindings.clone(),
            feasible: None,
        });
        self.numbers.insert((func, bindings), context);
        let function = &module.functions[func];
        let (mut feasible, mut pending) = (Feasible::default(), vec![Block::ENTRY]);
        while let Some(block) = pending.pop() {
            if !feasible.blocks.insert(block) {
                continue;
            }
            let terminator = &function.blocks[block].terminator;
            if let Terminator::Branch(condition, edges) = terminator
                && let Some(test) = chains.defining_inst(function, *condition)
                && let Some(holds) = self.outcome(context, test, module)
            {
                let taken = usize::from(!holds);
                feasible.taken.insert(block, taken);
                pending.push(edges[taken].block);
            } else {
                pending.extend(terminator.edges().iter().map(|edge| edge.block));
            }
        }
        self.contexts[context].feasible = Some(feasible);
    }

    /// The result of `test`, if the context decides it.
    fn outcome(&self, context: CallingContext, test: &Inst, module: &Module) -> Option<bool> {
        let operand = |index: usize| self.constant(context, test.args[index]);
        match test.op {
            Op::Prim(Prim::Eq) => Some(operand(0)? == operand(1)?),
            Op::Is(Class::Kinds(kinds)) => Some(kinds.contains(operand(0)?.kind(module))),
            _ => None,
        }
    }
}

fn named_constants(function: &Function, module: &Module) -> FxHashMap<Value, Constant> {
    let selects = |constant: Constant| {
        constant
            .kind(module)
            .intersects(Kinds::SYMBOL | Kinds::FIXNUM)
    };
    let constants = function.insts().filter_map(|(_, inst)| match inst.op {
        Op::Const(constant) if selects(constant) => Some((inst.result?, constant)),
        _ => None,
    });
    constants.collect()
}

/// The parameters that select something, or are passed to one that does.
fn selectors(
    module: &Module,
    def_use: &DefUse,
    call_graph: &CallGraph,
) -> SecondaryMap<Func, Vec<Selector>> {
    let mut pending = Vec::new();
    for (func, function) in &module.functions {
        for (position, &param) in function.params().iter().enumerate() {
            let uses = def_use[func]
                .uses(param)
                .iter()
                .filter_map(|&usage| match usage {
                    Use::Operand(point, index) => {
                        Some(selecting_kinds(function.inst(point)?, index, module))
                    }
                    _ => None,
                });
            pending.push((func, position, uses.collect::<Kinds>()));
        }
    }
    let mut found = FxHashMap::<(Func, usize), Kinds>::default();
    while let Some((func, position, kinds)) = pending.pop() {
        if kinds.is_empty()
            || found
                .get(&(func, position))
                .is_some_and(|it| it.contains(kinds))
        {
            continue;
        }
        *found.entry((func, position)).or_default() |= kinds;
        for caller in call_graph.callers(func) {
            let argument = caller.argument(position, module);
            let source = argument.and_then(|it| def_use[caller.func].definition(it));
            if let Some(Definition::Param(Block::ENTRY, position)) = source {
                pending.push((caller.func, position, kinds));
            }
        }
    }
    let mut selectors = SecondaryMap::<Func, Vec<Selector>>::new();
    for ((func, position), kinds) in found {
        let param = module.functions[func].params()[position];
        selectors[func].push(Selector {
            position,
            param,
            kinds,
        });
    }
    selectors
}

/// The kinds of constant that select something as the operand at `index`.
fn selecting_kinds(inst: &Inst, index: usize, module: &Module) -> Kinds {
    let is_first_field = index == 0 && matches!(inst.op.role(index, module), Role::Held(_));
    if inst.op == Op::Prim(Prim::Eq) || is_first_field {
        Kinds::SYMBOL
    } else if index == 1 && vector_index(inst, module).is_some() {
        Kinds::FIXNUM
    } else {
        Kinds::empty()
    }
}
