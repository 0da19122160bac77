//! Makes the contexts that the program's constants lead to.

use std::collections::VecDeque;
use std::rc::Rc;

use cranelift_entity::{EntitySet, PrimaryMap};
use hrac_ir::{Block, Constant, Func, Function, Inst, Module, Value};
use rustc_hash::FxHashMap;

use super::selectors::selectors;
use super::walks::{Walk, Walks};
use super::{Bindings, Bound, CallingContext, ContextData, Contexts, Feasible};
use crate::Budgets;
use crate::analysis::heap::conditions::constants::{Constants, evaluate};
use crate::analysis::{CallGraph, Code, DefUse, EdgeIndex, PointsTo};
use crate::dataflow::reach;
use crate::manager::{Context, Cutoff, Cutoffs};

impl Contexts {
    pub(in super::super) fn new(
        module: &Module,
        constants: &Constants,
        context: &mut Context,
    ) -> Contexts {
        let def_use = context.analysis::<DefUse>(module);
        let call_graph = context.analysis::<CallGraph>(module);
        let points_to = context.analysis::<PointsTo>(module);
        let general = module.functions.keys().map(|func| ContextData {
            func,
            bound: Bound::new(),
            computed: FxHashMap::default(),
            feasible: None,
            iteration: None,
        });
        let named = def_use.functions(module).map(|code| {
            let named = |(_, inst): (_, &Inst)| {
                let constant = constants.named_by(code, inst);
                inst.result
                    .zip(constant.or_else(|| constants.outcome_of(code, inst)))
            };
            code.insts().filter_map(named).collect()
        });
        let mut finder = Finder {
            contexts: Contexts {
                contexts: general.collect(),
                calls: FxHashMap::default(),
                jumps: FxHashMap::default(),
                named: named.collect(),
                selectors: selectors(module, &def_use, &call_graph, &points_to),
                walks: def_use.functions(module).map(Walks::of).collect(),
                unrolled: EntitySet::new(),
            },
            sizes: module.functions.values().map(Function::size).collect(),
            instructions_left: context.budgets().max_context_instructions(module.size()),
            budgets: context.budgets(),
            cutoffs: context.cutoffs(),
            def_use: &def_use,
            module,
            call_graph,
        };
        for func in module.functions.keys() {
            finder.rule_out_branches(func);
            for call in finder.visit(CallingContext::any(func)) {
                finder.follow(call);
            }
        }
        finder.contexts
    }
}

struct Finder<'a> {
    module: &'a Module,
    def_use: &'a DefUse,
    call_graph: Rc<CallGraph>,
    contexts: Contexts,
    sizes: PrimaryMap<Func, usize>,
    instructions_left: usize,
    budgets: Budgets,
    cutoffs: Cutoffs,
}

type Call = (Func, Bindings);

impl Finder<'_> {
    /// Leaves out of the general context of `func` what only a branch on a constant leads to.
    fn rule_out_branches(&mut self, func: Func) {
        let (code, general) = (
            self.def_use.of(self.module, func),
            CallingContext::any(func),
        );
        let mut conditions = code.blocks().filter_map(|block| code.condition_of(block));
        if conditions.any(|it| self.contexts.constant(general, it).is_some()) {
            self.contexts.contexts[general] = self.run(general, Bound::new(), None);
        }
    }

    /// Makes the context of `first`, and those that it leads to, nearest first.
    fn follow(&mut self, first: Call) {
        let mut left = self.budgets.max_context_instructions_of_call();
        let mut pending = VecDeque::from([first]);
        while let Some(call @ (func, _)) = pending.pop_front() {
            let size = self.sizes[func];
            let is_affordable = left > 0 && size <= self.instructions_left;
            if self.contexts.calls.contains_key(&call)
                || !self.cutoffs.allow(is_affordable, Cutoff::CallingContext)
            {
                continue;
            }
            left = left.saturating_sub(size);
            self.instructions_left -= size;
            let params = self.module.functions[func].params();
            let bound = call.1.iter().map(|&(position, it)| (params[position], it));
            let data = self.run(CallingContext::any(func), bound.collect(), None);
            let context = self.contexts.contexts.push(data);
            self.contexts.calls.insert(call, context);
            pending.extend(self.visit(context));
        }
    }

    /// Unrolls the walks of a call's context. Gives the calls in it that pass constants.
    fn visit(&mut self, context: CallingContext) -> Vec<Call> {
        let code = self.def_use.of(self.module, self.contexts.func(context));
        let first_iteration = self.contexts.contexts.len();
        let walks = self.contexts.walks[code.func].as_ref();
        for index in 0..walks.map_or(0, |it| it.all.len()) {
            self.unroll(code, context, index);
        }
        let contexts = &self.contexts;
        let iterations =
            (first_iteration..contexts.contexts.len()).map(|it| CallingContext(it as u32));
        let mut calls = Vec::new();
        for context in [context].into_iter().chain(iterations) {
            let all = || Vec::from_iter(code.blocks());
            let blocks = contexts
                .walk(context)
                .map_or_else(all, |it| it.blocks.clone());
            let blocks = blocks
                .into_iter()
                .filter(|&it| contexts.may_enter(context, it));
            let insts = blocks.flat_map(|block| code.insts_of(block));
            for (point, inst) in insts.filter(|(_, inst)| inst.op.is_call()) {
                let callees = self.call_graph.callees(code.func, point).known.iter();
                calls.extend(callees.map(|&it| (it.func, contexts.bindings(context, inst, it))));
            }
        }
        calls.retain(|(_, bindings)| !bindings.is_empty());
        calls
    }

    /// Gives each iteration of a walk its context, for each way in on which its count is known.
    fn unroll(&mut self, code: Code, call: CallingContext, index: usize) {
        let (contexts, walk) = (&self.contexts, self.walk(code.func, index));
        let sources = code.graph().predecessors(walk.header).iter().copied();
        let outside = sources.filter(|it| !walk.blocks.contains(it));
        let entries = entering(code, walk, outside).filter(|&it| contexts.may_take(call, it));
        let entries =
            entries.map(|edge| (edge, passed(code, edge, |it| contexts.constant(call, it))));
        for (entry, bound) in Vec::from_iter(entries) {
            let iterations = self.iterations(code, (call, index), bound);
            let mut from = (call, vec![entry]);
            for (data, back_edges) in iterations.into_iter().flatten() {
                let iteration = self.contexts.contexts.push(data);
                for edge in from.1 {
                    self.contexts.jumps.insert((from.0, edge), iteration);
                }
                self.contexts.unrolled.insert(code.func);
                from = (iteration, back_edges);
            }
        }
    }

    /// Each iteration from the one with these `bound` parameters, with its edges to the next. None
    /// unless their constants soon bring the walk to an end.
    fn iterations(
        &self,
        code: Code,
        iteration @ (call, index): (CallingContext, usize),
        mut bound: Bound,
    ) -> Option<Vec<(ContextData, Vec<EdgeIndex>)>> {
        let (walk, mut found) = (self.walk(code.func, index), Vec::new());
        while found.len() < self.budgets.max_count() && !bound.is_empty() {
            let data = self.run(call, bound, Some(iteration));
            let feasible = data.feasible.as_ref().filter(|it| !it.taken.is_empty())?;
            let edges = entering(code, walk, walk.blocks.iter().copied());
            let edges = Vec::from_iter(edges.filter(|&edge| feasible.has(edge)));
            let known = |value| {
                data.constant(value)
                    .or_else(|| self.contexts.constant(call, value))
            };
            let next = edges.iter().map(|&edge| passed(code, edge, known));
            let next =
                next.reduce(|all, own| all.into_iter().filter(|it| own.contains(it)).collect());
            let is_stuck = next.as_ref() == Some(&data.bound);
            found.push((data, edges));
            match next {
                None => return Some(found),
                Some(_) if is_stuck => return None,
                Some(next) => bound = next,
            }
        }
        None
    }

    /// Finds what follows from some more `bound` parameters than `outer` has, in a call or an iteration.
    fn run(
        &self,
        outer: CallingContext,
        bound: Bound,
        iteration: Option<(CallingContext, usize)>,
    ) -> ContextData {
        let code = self.def_use.of(self.module, self.contexts.func(outer));
        let walk = iteration.map(|(_, index)| self.walk(code.func, index));
        let mut data = ContextData {
            func: code.func,
            bound,
            computed: FxHashMap::default(),
            feasible: None,
            iteration,
        };
        let known = |data: &ContextData, value| {
            data.constant(value)
                .or_else(|| self.contexts.constant(outer, value))
        };
        let mut taken = FxHashMap::default();
        let first = walk.map_or(Block::ENTRY, |it| it.header);
        let blocks = reach([first], |block, next| {
            if walk.is_some_and(|it| !it.blocks.contains(&block)) {
                return;
            }
            for (_, inst) in code.insts_of(block) {
                if let Some(result) = inst.result
                    && inst.args.iter().any(|&arg| data.constant(arg).is_some())
                    && let Some(constant) = evaluate(code, inst, |it| known(&data, it))
                    && self.is_small(constant)
                {
                    data.computed.insert(result, constant);
                }
            }
            let edges = code.function.blocks[block].terminator.edges();
            if let Some(condition) = code.condition_of(block).and_then(|it| known(&data, it)) {
                let index = usize::from(condition == Constant::Boolean(false));
                taken.insert(block, index);
                next.push(edges[index].block);
            } else {
                next.extend(edges.iter().map(|edge| edge.block));
            }
        });
        data.feasible = Some(Feasible { blocks, taken });
        data
    }

    fn is_small(&self, constant: Constant) -> bool {
        let max = self.budgets.max_count() as u64;
        !matches!(constant, Constant::Fixnum(number) if number.unsigned_abs() > max)
    }

    fn walk(&self, func: Func, index: usize) -> &Walk {
        let walks = self.contexts.walks[func].as_ref();
        &walks.expect("the index is one of the function's").all[index]
    }
}

impl Feasible {
    fn has(&self, (from, index): EdgeIndex) -> bool {
        self.blocks.contains(&from) && self.taken.get(&from).is_none_or(|&it| it == index)
    }
}

/// The edges from `sources` to the header of `walk`.
fn entering(
    code: Code,
    walk: &Walk,
    sources: impl Iterator<Item = Block>,
) -> impl Iterator<Item = EdgeIndex> {
    sources.flat_map(move |from| {
        let edges = code.function.blocks[from]
            .terminator
            .edges()
            .iter()
            .enumerate();
        edges.filter_map(move |(index, edge)| (edge.block == walk.header).then_some((from, index)))
    })
}

/// The parameters to which an edge passes a `known` constant.
fn passed(
    code: Code,
    (from, index): EdgeIndex,
    known: impl Fn(Value) -> Option<Constant>,
) -> Bound {
    let edge = &code.function.blocks[from].terminator.edges()[index];
    let params = code.function.blocks[edge.block]
        .params
        .iter()
        .zip(&edge.args);
    params
        .filter_map(|(&param, &arg)| Some((param, known(arg)?)))
        .collect()
}
