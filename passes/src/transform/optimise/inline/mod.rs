//! Inlining: of small functions, of those with one caller, and of those that are handed a closure.
//!
//! Callees are finished before their callers. In a cycle some caller must come first, and it gets
//! a second turn if it passes a closure. Each limit bounds the work for one call or one caller, so
//! the whole takes linear time.

mod sites;
mod splice;

use cranelift_entity::{EntityRef, EntitySet, SecondaryMap};
use hrac_ir::{Builder, Constant, FlowGraph, Func, Function, Inst, Module, Op, Terminator};
use petgraph::graph::{DiGraph, NodeIndex};
use petgraph::visit::{DfsPostOrder, Walker};

pub(super) use splice::{splice, tail_result};

use self::sites::NewSites;
use super::cost::cost;
use super::loops::loop_tail_calls;
use super::simplify::simplify;
use crate::analysis::{
    Invariants, LoopNesting, call_counts, calls_itself, direct_callees, entry_points,
    known_closures,
};
use crate::manager::{Context, ModulePass, Pass, PassOption};
use crate::transform::trim::trim;

/// Replaces calls by the bodies of their callees.
#[derive(Clone)]
pub(crate) struct Inline {
    budget: usize,
}

pub(crate) const INLINE: Pass = Pass::of::<Inline>();

impl Default for Inline {
    fn default() -> Inline {
        Inline { budget: 150 }
    }
}

impl ModulePass for Inline {
    const NAME: &'static str = "inline";
    const SUMMARY: &'static str =
        "Inline small functions, and those that are called once or given a known closure";

    fn options(&mut self) -> Vec<PassOption<'_>> {
        let help = "the largest callee, in instructions";
        vec![PassOption::new("budget", help, &mut self.budget)]
    }

    fn run(&mut self, module: &mut Module, context: &mut Context) {
        inline(module, self.budget, context);
    }
}

/// The cost up to which a body is no larger than a call.
const MAX_TINY_COST: usize = 6;
/// The cost up to which any callee without a loop is inlined.
const MAX_SMALL_COST: usize = 32;
/// The limit for a call that passes a closure or is in a loop.
const MAX_PROMISING_COST: usize = 50;
/// Outside loops, the cost of all the copies of one callee.
const MAX_COST_OF_COPIES: usize = 640;
/// Inlining makes calls of closures direct, and those may be inlined in turn.
const MAX_ROUNDS: usize = 4;
/// These take in a callee and the closure that it is given. More would only go round the cycle.
const MAX_ROUNDS_IN_CYCLE: usize = 2;

fn inline(module: &mut Module, budget: usize, context: &mut Context) {
    let invariants = Invariants::new(module, context);
    let mut inliner = Inliner {
        max_cost: budget,
        calls: reference_counts(module),
        finished: SecondaryMap::new(),
    };
    let mut visited = EntitySet::new();
    let mut early = Vec::new();
    for level in callees_first(module) {
        inliner.finish(module, &level, MAX_ROUNDS, &invariants, context);
        visited.extend(level.iter().copied());
        early.extend(level.into_iter().filter(|&func| {
            closure_receivers(&module.functions[func], module).any(|it| !visited.contains(it))
        }));
    }
    for func in early {
        inliner.finish(module, &[func], MAX_ROUNDS_IN_CYCLE, &invariants, context);
    }
    trim(module, context);
}

/// The functions to which `function` passes a known closure.
fn closure_receivers(function: &Function, module: &Module) -> impl Iterator<Item = Func> {
    let closures = known_closures(function, module);
    function.insts().filter_map(move |(_, inst)| match inst.op {
        Op::Call(callee) if inst.args.iter().any(|&arg| closures[arg].is_some()) => Some(callee),
        _ => None,
    })
}

struct Inliner {
    max_cost: usize,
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
    fn new(func: Func, function: &Function, invariants: &Invariants) -> Option<Callee> {
        let graph = FlowGraph::new(function);
        (!calls_itself(func, function) && invariants.returning.contains(func)).then(|| Callee {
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

/// What is known of the arguments of a call.
#[derive(Clone, Copy, PartialEq)]
enum Arguments {
    /// One is a known closure.
    Closure,
    /// All are constant fixnums.
    Numbers,
    Other,
}

impl Inliner {
    /// Inlines into `funcs`, in so many `rounds` at most, and makes them ready to be inlined themselves.
    fn finish(
        &mut self,
        module: &mut Module,
        funcs: &[Func],
        rounds: usize,
        invariants: &Invariants,
        context: &mut Context,
    ) {
        let mut growing = Vec::new();
        for &func in funcs {
            // On a second turn it must not be inlined into itself.
            self.finished[func] = None;
            // A caller may double, and take one callee of the greatest size.
            let growth = self.max_cost.saturating_add(cost(&module.functions[func]));
            growing.push((func, growth));
        }
        for _ in 0..rounds {
            growing.retain_mut(|(func, growth)| {
                let (inlined, sites) = module.edit(*func, |function, module| {
                    let mut sites = NewSites::new(module);
                    let inlined = self.inline_into(*func, function, growth, &mut sites, module);
                    (inlined, sites.finish())
                });
                sites.add_to(module);
                if inlined > 0 {
                    context.count("calls inlined", inlined);
                }
                inlined > 0
            });
            let changed = growing.iter().map(|&(func, _)| func);
            context.edit_each(module, changed, |func, function, module, context| {
                loop_tail_calls(func, function, context);
                simplify(function, module, invariants, context);
            });
        }
        for &func in funcs {
            self.finished[func] = Callee::new(func, &module.functions[func], invariants);
        }
    }

    fn inline_into(
        &mut self,
        func: Func,
        function: &mut Function,
        growth: &mut usize,
        sites: &mut NewSites,
        module: &Module,
    ) -> usize {
        let recurses = calls_itself(func, function);
        let nesting = LoopNesting::new(&FlowGraph::new(function));
        let closures = known_closures(function, module);
        let is_number = |inst: &Inst| matches!(inst.op, Op::Const(Constant::Fixnum(_)));
        let constants = function.insts().filter(|(_, inst)| is_number(inst));
        let mut numbers = EntitySet::new();
        numbers.extend(constants.filter_map(|(_, inst)| inst.result));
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
                let arguments = match &inst.args[..] {
                    args if args.iter().any(|&it| closures[it].is_some()) => Arguments::Closure,
                    args @ [_, ..] if args.iter().all(|&it| numbers.contains(it)) => {
                        Arguments::Numbers
                    }
                    _ => Arguments::Other,
                };
                match self.choose(&inst, frequency, arguments, growth, module) {
                    Some(body) => {
                        let new_site = |site| sites.inlined(site, body, inst.site);
                        splice(builder, &inst, body, inst.result == tail, new_site);
                        inlined += 1;
                    }
                    None => builder.push(inst),
                }
            });
        }
        inlined
    }

    /// The body to put in the place of an instruction, paid for from the `growth` that is left.
    fn choose<'a>(
        &mut self,
        inst: &Inst,
        frequency: Frequency,
        arguments: Arguments,
        growth: &mut usize,
        module: &'a Module,
    ) -> Option<&'a Function> {
        let Op::Call(func) = inst.op else { return None };
        let Callee { cost, loops } = self.finished[func]?;
        let limit = match frequency {
            // The copy is likely to fold to a constant.
            _ if arguments == Arguments::Numbers && !loops && cost <= MAX_SMALL_COST => cost,
            Frequency::AtMostOnce => MAX_TINY_COST,
            // To inline a function's only call adds no code.
            _ if self.calls[func] == 1 => self.max_cost,
            _ if arguments == Arguments::Closure => MAX_PROMISING_COST,
            Frequency::InLoop if loops => MAX_SMALL_COST,
            Frequency::InLoop => MAX_PROMISING_COST,
            _ if loops => MAX_TINY_COST,
            Frequency::InRecursion => MAX_SMALL_COST,
            Frequency::EachCall => {
                (MAX_COST_OF_COPIES / self.calls[func].max(1)).clamp(MAX_TINY_COST, MAX_SMALL_COST)
            }
        };
        if cost > limit.min(self.max_cost) {
            return None;
        }
        *growth = growth.checked_sub(cost.saturating_sub(MAX_TINY_COST))?;
        let body = &module.functions[func];
        if self.calls[func] > 1 {
            direct_callees(body).for_each(|callee| self.calls[callee] += 1);
        }
        Some(body)
    }
}

fn reference_counts(module: &Module) -> SecondaryMap<Func, usize> {
    let mut counts = call_counts(module);
    // The calls from outside are many, so no direct call is the only one.
    for func in entry_points(module).iter() {
        counts[func] += 2;
    }
    counts
}

/// The functions in levels. Each is above those that it calls or makes closures of, as far as cycles
/// allow, so those of one level can be simplified side by side.
fn callees_first(module: &Module) -> Vec<Vec<Func>> {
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
    let mut levels: Vec<Vec<Func>> = Vec::new();
    let mut heights = vec![0; module.functions.len()];
    for root in [module.main].into_iter().chain(module.functions.keys()) {
        search.move_to(node(root));
        for caller in (&mut search).iter(&graph) {
            let callees = graph.neighbors(caller).map(|it| heights[it.index()]);
            let level = callees.max().unwrap_or(0);
            heights[caller.index()] = level + 1;
            levels.resize_with(levels.len().max(level + 1), Vec::new);
            levels[level].push(Func::new(caller.index()));
        }
    }
    levels
}
