//! Inlining: of small functions, of those with one caller, and of those that are handed a closure.
//!
//! Callees are finished before their callers. Each limit bounds the work for one call or one
//! caller, so the whole takes linear time.

mod specialise;
mod splice;
mod unroll;

use cranelift_entity::{EntityRef, SecondaryMap};
use hrac_ir::{
    Builder, Constant, FlowGraph, Func, Function, Inst, Module, Op, Stage, Terminator, Value,
};
use petgraph::graph::{DiGraph, NodeIndex};
use petgraph::visit::{DfsPostOrder, Walker};

pub(crate) use specialise::SPECIALISE_CLOSURES;
pub(crate) use unroll::UNROLL;

use self::splice::{cost, splice, tail_result};
use super::edit::{calls_itself, entry_points};
use super::loops::loop_tail_calls;
use super::nesting::Nesting;
use super::simplify::simplify;
use super::summary::Summary;
use super::trim::trim;
use crate::{Context, Pass};

/// Replaces calls by the bodies of their callees.
pub(crate) const INLINE: Pass = Pass {
    name: "inline",
    summary: "Inline small functions, and those that are called once or given a known closure",
    stage: Stage::Heap,
    run,
};

/// The cost up to which a body is no larger than a call.
const TINY: usize = 6;
/// The cost up to which any callee without a loop is inlined.
const SMALL: usize = 20;
/// The limit for a call that passes a closure or is in a loop.
const PROMISING: usize = 50;
/// The limit for a function's only call, which adds no code.
const ONLY_CALL: usize = 150;
/// Outside loops, the cost of all the copies of one callee.
const ALL_COPIES: usize = 400;
/// How much a caller may grow, beyond its own cost once more.
const ALLOWANCE: usize = 150;
/// Inlining makes calls of closures direct, and those may be inlined in turn.
const MAX_ROUNDS: usize = 4;

fn run(module: &mut Module, context: &mut Context) {
    let summary = Summary::new(module);
    let mut inliner = Inliner {
        calls: call_counts(module),
        finished: SecondaryMap::new(),
    };
    for func in callees_first(module) {
        let mut budget = ALLOWANCE + cost(&module.functions[func]);
        for _ in 0..MAX_ROUNDS {
            let inlined = module.edit(func, |function, module| {
                inliner.inline_into(func, function, &mut budget, module)
            });
            if inlined == 0 {
                break;
            }
            context.count("calls inlined", inlined);
            loop_tail_calls(func, &mut module.functions[func], context);
            simplify(module, func, &summary, context);
        }
        inliner.finished[func] = Callee::new(func, &module.functions[func], &summary);
    }
    trim(module, context);
}

struct Inliner {
    /// The number of references to each function.
    calls: SecondaryMap<Func, usize>,
    /// The functions that are ready to be inlined.
    finished: SecondaryMap<Func, Option<Callee>>,
}

#[derive(Clone, Copy)]
struct Callee {
    cost: usize,
    loops: bool,
}

impl Callee {
    /// None for a function that is never inlined: one that calls itself, or only fails.
    fn new(func: Func, function: &Function, summary: &Summary) -> Option<Callee> {
        let graph = FlowGraph::new(function);
        (!calls_itself(func, function) && summary.returning.contains(func)).then(|| Callee {
            cost: cost(function),
            loops: function
                .blocks
                .keys()
                .any(|block| graph.is_loop_header(block)),
        })
    }
}

/// How often a block is likely to run.
#[derive(Clone, Copy, PartialEq)]
enum Frequency {
    AtMostOnce,
    EachCall,
    InRecursion,
    InLoop,
}

impl Inliner {
    fn inline_into(
        &mut self,
        func: Func,
        function: &mut Function,
        budget: &mut usize,
        module: &Module,
    ) -> usize {
        let recurses = calls_itself(func, function);
        let nesting = Nesting::new(&FlowGraph::new(function));
        let closures = specialise::known_closures(function, module);
        let mut inlined = 0;
        for block in function.blocks.keys() {
            let data = &function.blocks[block];
            let frequency = match nesting.header(block) {
                Some(_) => Frequency::InLoop,
                None if func == module.main => Frequency::AtMostOnce,
                None if data.terminator == Terminator::Unreachable => Frequency::AtMostOnce,
                None if recurses => Frequency::InRecursion,
                None => Frequency::EachCall,
            };
            let tail = tail_result(data);
            Builder::rebuild(function, block, |builder, inst| {
                let is_closure = |&arg: &Value| closures[arg].is_some();
                let passes_closure = inst.args.iter().any(is_closure);
                match self.choose(&inst, frequency, passes_closure, budget, module) {
                    Some(body) => {
                        splice(builder, &inst, body, inst.result == tail);
                        inlined += 1;
                    }
                    None => builder.push(inst),
                }
            });
        }
        inlined
    }

    /// The body to put in the place of an instruction, paid for from the budget.
    fn choose<'a>(
        &mut self,
        inst: &Inst,
        frequency: Frequency,
        passes_closure: bool,
        budget: &mut usize,
        module: &'a Module,
    ) -> Option<&'a Function> {
        let Op::Call(func) = inst.op else { return None };
        let Callee { cost, loops } = self.finished[func]?;
        let limit = match frequency {
            Frequency::AtMostOnce => TINY,
            _ if self.calls[func] == 1 => ONLY_CALL,
            _ if passes_closure => PROMISING,
            Frequency::InLoop if loops => SMALL,
            Frequency::InLoop => PROMISING,
            _ if loops => TINY,
            Frequency::InRecursion => SMALL,
            Frequency::EachCall => (ALL_COPIES / self.calls[func].max(1)).clamp(TINY, SMALL),
        };
        if cost > limit {
            return None;
        }
        *budget = budget.checked_sub(cost.saturating_sub(TINY))?;
        let body = &module.functions[func];
        if self.calls[func] > 1 {
            direct_callees(body).for_each(|callee| self.calls[callee] += 1);
        }
        Some(body)
    }
}

fn direct_callees(function: &Function) -> impl Iterator<Item = Func> + '_ {
    function.insts().filter_map(|(_, inst)| match inst.op {
        Op::Call(callee) => Some(callee),
        _ => None,
    })
}

fn call_counts(module: &Module) -> SecondaryMap<Func, usize> {
    let mut counts = SecondaryMap::new();
    // The calls from outside are many, so no direct call is the only one.
    entry_points(module)
        .iter()
        .for_each(|func| counts[func] = 2);
    for callee in module.functions.values().flat_map(direct_callees) {
        counts[callee] += 1;
    }
    counts
}

/// Each function after those that it calls or makes closures of, as far as cycles allow.
fn callees_first(module: &Module) -> Vec<Func> {
    let mut graph = DiGraph::<(), ()>::new();
    let node = |func: Func| NodeIndex::new(func.index());
    module.functions.keys().for_each(|_| _ = graph.add_node(()));
    for (func, function) in &module.functions {
        let shapes = function.insts().filter_map(|(_, inst)| match inst.op {
            Op::Alloc(shape) | Op::Const(Constant::Closure(shape)) => Some(shape),
            _ => None,
        });
        let clauses = shapes.flat_map(|shape| module.shapes[shape].clauses());
        for callee in direct_callees(function).chain(clauses.map(|clause| clause.function)) {
            graph.add_edge(node(func), node(callee), ());
        }
    }
    let mut search = DfsPostOrder::empty(&graph);
    let mut order = Vec::new();
    for root in [module.main].into_iter().chain(module.functions.keys()) {
        search.move_to(node(root));
        order.extend((&mut search).iter(&graph).map(|it| Func::new(it.index())));
    }
    order
}
