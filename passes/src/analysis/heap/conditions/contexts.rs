//! Calling contexts: functions, told apart by the constants that their callers pass.
//!
//! No code is copied. Only a parameter that may select something counts: one that is compared, is an
//! index, or becomes a discriminant.

use cranelift_entity::{EntityRef, EntitySet, PrimaryMap, SecondaryMap, entity_impl};
use hrac_ir::{
    Behaviour, Block, Class, Constant, Func, Function, Inst, Kinds, Module, Role, Value,
};
use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;

use crate::Budgets;
use crate::analysis::{CallGraph, Callee, Code, DefUse, Definition, EdgeIndex, Use, vector_index};
use crate::dataflow::reach;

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

/// A parameter, and a kind of constant for which it gets a context.
#[derive(Clone, Copy)]
struct Selector {
    position: usize,
    param: Value,
    kind: Kinds,
}

/// The code that may run in one context.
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
            let insts = def_use.of(module, func).insts();
            for (point, inst) in insts.filter(|(_, inst)| inst.op.is_call()) {
                for &callee in &call_graph.callees(func, point).known {
                    let key = (callee.func, contexts.bindings(next, inst, callee));
                    let is_new = !key.1.is_empty() && !contexts.numbers.contains_key(&key);
                    if is_new
                        && contexts.may_enter(next, point.block)
                        && sizes[callee.func] <= budget
                    {
                        budget -= sizes[callee.func];
                        contexts.add(def_use.of(module, callee.func), key.1);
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
        if self.selectors[callee.func].is_empty() {
            return CallingContext::any(callee.func);
        }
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
                (selector.kind == kind).then_some((selector.param, constant))
            });
        bound.collect()
    }

    fn add(&mut self, code: Code, bindings: Bindings) {
        let context = self.contexts.push(ContextData {
            func: code.func,
            bindings: bindings.clone(),
            feasible: None,
        });
        self.numbers.insert((code.func, bindings), context);
        let mut taken = FxHashMap::default();
        let blocks = reach([Block::ENTRY], |block, next| {
            let edges = code.function.blocks[block].terminator.edges();
            if let Some(test) = code.test_of(block)
                && let Some(holds) = self.outcome(context, test, code.module)
            {
                taken.insert(block, usize::from(!holds));
                next.push(edges[usize::from(!holds)].block);
            } else {
                next.extend(edges.iter().map(|edge| edge.block));
            }
        });
        self.contexts[context].feasible = Some(Feasible { blocks, taken });
    }

    /// The result of `test`, if the context decides it.
    fn outcome(&self, context: CallingContext, test: &Inst, module: &Module) -> Option<bool> {
        let operand = |index: usize| self.constant(context, test.args[index]);
        match test.op.behaviour() {
            Behaviour::ComparesIdentity => Some(operand(0)? == operand(1)?),
            Behaviour::Tests(Class::Kinds(kinds)) => Some(kinds.contains(operand(0)?.kind(module))),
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
    let constants = function
        .insts()
        .filter_map(|(_, inst)| match inst.op.behaviour() {
            Behaviour::Gives(constant) if selects(constant) => Some((inst.result?, constant)),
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
    let mut selecting = Vec::new();
    for code in def_use.functions(module) {
        for (position, &param) in code.function.params().iter().enumerate() {
            for &usage in code.uses(param) {
                if let Use::Operand(point, index) = usage
                    && let Some(kind) = selecting_kind(code.inst(point), index, module)
                {
                    selecting.push((code.func, position, kind));
                }
            }
        }
    }
    let found: FxHashSet<_> = reach(selecting, |(func, position, kind), next| {
        for caller in call_graph.callers(func) {
            let argument = caller.argument(position, module);
            let source = argument.and_then(|it| def_use.of(module, caller.func).definition(it));
            if let Some(Definition::Param(Block::ENTRY, position)) = source {
                next.push((caller.func, position, kind));
            }
        }
    });
    let mut selectors = SecondaryMap::<Func, Vec<Selector>>::new();
    for (func, position, kind) in found {
        let param = module.functions[func].params()[position];
        selectors[func].push(Selector {
            position,
            param,
            kind,
        });
    }
    selectors
}

/// The kind of constant that selects something as the operand at `index`.
fn selecting_kind(inst: &Inst, index: usize, module: &Module) -> Option<Kinds> {
    let is_first_field = index == 0 && matches!(inst.op.role(index, module), Role::Held(_));
    if inst.op.behaviour() == Behaviour::ComparesIdentity || is_first_field {
        Some(Kinds::SYMBOL)
    } else {
        (index == 1 && vector_index(inst).is_some()).then_some(Kinds::FIXNUM)
    }
}
