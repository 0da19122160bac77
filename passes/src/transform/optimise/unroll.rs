//! Inlines small recursive functions into themselves.
//!
//! Most calls of a recursion end in its base case, and would pay for a whole frame to get there.
//! So the calls that are left test for the base case first, and call only if it does not hold.

use cranelift_entity::EntitySet;
use hrac_ir::{
    Block, Builder, Edge, Effects, FlowGraph, Func, Function, Inst, Module, Op, Site, Terminator,
};

use super::cost::cost;
use super::inline::{splice, tail_result};
use super::simplify::simplify;
use crate::analysis::{Invariants, calls_itself, direct_callees};
use crate::manager::{Context, ModulePass, Pass, PassOption};

/// Inlines small recursive functions, or their base cases, into themselves.
#[derive(Clone)]
pub(crate) struct Unroll {
    budget: usize,
}

pub(crate) const UNROLL: Pass = Pass::of::<Unroll>();

impl Default for Unroll {
    fn default() -> Unroll {
        Unroll { budget: 20_000 }
    }
}

impl ModulePass for Unroll {
    const NAME: &'static str = "unroll";
    const SUMMARY: &'static str =
        "Inline small recursive functions, or their base cases, into themselves";

    fn options(&mut self) -> Vec<PassOption<'_>> {
        let help = "instructions to add, beyond a tenth of the program";
        vec![PassOption::new("budget", help, &mut self.budget)]
    }

    fn run(&mut self, module: &mut Module, context: &mut Context) {
        unroll(module, self.budget, context);
    }
}

/// The cost of all the copies of a whole body.
const MAX_BODIES: usize = 60;
/// How many levels of a recursion may be inlined.
const MAX_LEVELS: usize = 3;
/// The cost of one copy of the base cases.
const MAX_BASE_CASES: usize = 16;
/// The cost of all of them.
const MAX_GROWTH: usize = 120;
/// A program may grow by its cost over this, and by the budget.
const GROWTH_DIVISOR: usize = 10;

fn unroll(module: &mut Module, budget: usize, context: &mut Context) {
    let invariants = Invariants::new(module, context);
    let mut budget =
        budget.saturating_add(module.functions.values().map(cost).sum::<usize>() / GROWTH_DIVISOR);
    let mut recursive = Vec::from_iter(module.functions.keys());
    recursive.retain(|&func| calls_itself(func, &module.functions[func]));
    // The smaller a function is, the more of its time goes into calls.
    recursive.sort_by_cached_key(|&func| cost(&module.functions[func]));
    for func in recursive {
        if budget == 0 {
            context.count("functions over the budget", 1);
            continue;
        }
        let function = &mut module.functions[func];
        let before = cost(function);
        let body = function.clone();
        let bodies = inline_bodies(func, function, &body);
        let bases = base_cases(func, body)
            .map_or(0, |bases| inline_within(func, function, &bases, MAX_GROWTH));
        context.count("bodies inlined", bodies);
        context.count("base cases inlined", bases);
        module.edit(func, |function, module| {
            simplify(function, module, &invariants, context);
        });
        budget = budget.saturating_sub(cost(&module.functions[func]).saturating_sub(before));
    }
}

/// Inlines `body` level by level, for as long as all the copies stay small. Gives their number.
fn inline_bodies(func: Func, function: &mut Function, body: &Function) -> usize {
    let mut copies = 0;
    for _ in 0..MAX_LEVELS {
        copies += inline_within(func, function, body, MAX_BODIES - copies * cost(body));
    }
    copies
}

/// Replaces all the calls of `func` by `body`, if that costs at most `limit`. Gives their number.
fn inline_within(func: Func, function: &mut Function, body: &Function, limit: usize) -> usize {
    let calls = direct_callees(function).filter(|&it| it == func).count();
    if calls * cost(body) > limit {
        return 0;
    }
    for block in function.blocks.keys() {
        let tail = tail_result(&function.blocks[block]);
        Builder::rebuild(function, block, |builder, inst| match inst.op {
            Op::Call(callee) if callee == func => {
                // A backtrace names a recursive procedure once, so the copy needs no new sites.
                let new_site = |site| {
                    if site == Site::CALLER {
                        inst.site
                    } else {
                        site
                    }
                };
                splice(builder, &inst, body, inst.result == tail, new_site);
            }
            _ => builder.push(inst),
        });
    }
    calls
}

/// A function that does what `func` does: by itself on the paths that only test and return, and
/// otherwise by starting again with a call. None if there is no such path, or it is costly.
fn base_cases(func: Func, mut body: Function) -> Option<Function> {
    // Going round a loop is starting again too, so a loop's first round may be a base case.
    let graph = FlowGraph::new(&body);
    let (params, result) = (body.params().to_vec(), body.result);
    let restart = body.add_block();
    let mut builder = Builder::at(&mut body, restart);
    builder.site = Site::CALLER;
    let returned = builder.emit_typed(Op::Call(func), &params, result);
    builder.ret(returned);

    let is_repeatable = |inst: &Inst| (Effects::READS | Effects::FAILS).contains(inst.op.effects());
    let mut useful = EntitySet::new();
    for &block in graph.reverse_postorder().iter().rev() {
        let data = &mut body.blocks[block];
        let mut returns = matches!(data.terminator, Terminator::Return(_));
        for edge in data.terminator.edges_mut() {
            if useful.contains(edge.block) {
                returns = true
            } else {
                *edge = Edge::new(restart, &[])
            }
        }
        if returns && data.insts.iter().all(is_repeatable) {
            useful.insert(block);
        }
    }
    body.compact();
    (useful.contains(Block::ENTRY) && cost(&body) <= MAX_BASE_CASES).then_some(body)
}
