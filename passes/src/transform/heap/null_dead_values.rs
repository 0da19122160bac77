//! Replaces dead values by null before they are stored or passed, and stops building them.
//!
//! Only what cannot fail, loop or have an effect is removed, so a program behaves as it did.

use hrac_ir::{
    Constant, Func, Function, Inst, Kinds, Module, Op, Point, Prim, Site, Stage, Type, Value,
};

use crate::analysis::{DefUse, Liveness, Use, preserve_solutions, terminator_uses};
use crate::manager::{Context, Pass};

/// Nullifies dead operands, and removes the allocations that only they used.
pub(crate) const NULL_DEAD_VALUES: Pass = Pass {
    name: "null-dead-values",
    summary: "Pass and store null instead of dead values, and do not build them",
    stage: Stage::Heap,
    run,
};

fn run(module: &mut Module, context: &mut Context) {
    preserve_solutions(context);
    let liveness = context.analysis::<Liveness>(module);
    let def_use = context.analysis::<DefUse>(module);
    let dead_in = |func| dead_uses(module, &def_use, &liveness, func);
    let dead: Vec<_> = module.functions.keys().map(dead_in).collect();
    for (function, dead) in module.functions.values_mut().zip(dead) {
        if !dead.is_empty() {
            let before = allocations(function);
            replace(function, &dead);
            function.remove_dead_code();
            context.count("values nullified", dead.len());
            context.count("allocations removed", before - allocations(function));
        }
    }
}

/// The operands, by their point and index, of which nothing is live.
fn dead_uses(
    module: &Module,
    def_use: &DefUse,
    liveness: &Liveness,
    func: Func,
) -> Vec<(Point, usize)> {
    let (function, chains) = (&module.functions[func], &def_use[func]);
    let is_dead = |value: Value, usage: Use| {
        let is_constant = chains
            .defining_inst(function, value)
            .is_some_and(|inst| matches!(inst.op, Op::Const(_)));
        function.values[value].ty.is_traced()
            && !is_constant
            && liveness.demand(module, func, value, usage).is_empty()
    };
    let mut dead = Vec::new();
    for (point, inst) in chains
        .insts(function)
        .filter(|(_, inst)| !matches!(inst.op, Op::Nullify(_)))
    {
        let operands = inst.args.iter().enumerate();
        let operands = operands.filter(|&(index, &arg)| is_dead(arg, Use::Operand(point, index)));
        dead.extend(operands.map(|(index, _)| (point, index)));
    }
    for &block in chains.graph.reverse_postorder() {
        if !function.blocks[block].ends_in_tail_call() {
            let operands = terminator_uses(function, block).enumerate();
            let operands = operands.filter(|&(_, (value, usage))| is_dead(value, usage));
            dead.extend(operands.map(|(index, _)| (function.end_of(block), index)));
        }
    }
    dead
}

fn replace(function: &mut Function, dead: &[(Point, usize)]) {
    // A null for each use keeps the place that a checked build reports.
    let mut nulls: Vec<(Point, Inst)> = Vec::new();
    for &(point, index) in dead {
        let null = function.add_value(Type::Tagged(Kinds::empty()));
        let block = &mut function.blocks[point.block];
        let nearest = block.insts.get(point.index).or(block.insts.last());
        let mut site = nearest.map_or(function.site, |inst| inst.site);
        if site == Site::CALLER {
            site = Site::UNKNOWN;
        }
        let operand = match block.insts.get_mut(point.index) {
            Some(inst) => inst.args.get_mut(index),
            None => block.terminator.uses_mut().nth(index),
        };
        *operand.expect("the use was found in this function") = null;
        let make = Inst::new(Op::Const(Constant::Null), &[], Some(null), site);
        nulls.push((point, make));
    }
    for &(point, _) in dead.iter().filter(|&&(_, index)| index == 0) {
        drop_dead_extension(function, point);
    }
    function.insert_insts(nulls);
}

/// A list under construction whose head is dead need not be built at all.
fn drop_dead_extension(function: &mut Function, point: Point) {
    let insts = &mut function.blocks[point.block].insts;
    if let Some(inst) = insts.get_mut(point.index)
        && inst.op == Op::Prim(Prim::Extend)
    {
        (inst.op, inst.args) = (Op::Const(Constant::Null), Default::default());
    }
}

fn allocations(function: &Function) -> usize {
    let insts = function.insts();
    insts
        .filter(|(_, inst)| matches!(inst.op, Op::Alloc(_) | Op::Prim(Prim::Vector | Prim::Box)))
        .count()
}
