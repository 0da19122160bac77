//! What the code itself says of calls. None of it needs points-to sets.

use cranelift_entity::{EntityRef, EntitySet, SecondaryMap};
use hrac_ir::{Behaviour, Constant, Func, Function, Kinds, Module, Shape, Value};
use petgraph::algo::kosaraju_scc;
use petgraph::graph::DiGraph;

/// The functions that something other than a direct call can enter. Their signatures are fixed.
pub(crate) fn entry_points(module: &Module) -> EntitySet<Func> {
    let clauses = module.shapes.values().flat_map(|shape| shape.clauses());
    let roots = [module.main].into_iter().chain(module.on_failure);
    let mut entered = EntitySet::new();
    entered.extend(clauses.map(|clause| clause.function).chain(roots));
    entered
}

/// The callee of each direct call.
pub(crate) fn direct_callees(function: &Function) -> impl Iterator<Item = Func> + '_ {
    function
        .insts()
        .filter_map(|(_, inst)| match inst.op.behaviour() {
            Behaviour::Calls(callee) => Some(callee),
            _ => None,
        })
}

/// How many direct calls of each function there are.
pub(crate) fn call_counts(module: &Module) -> SecondaryMap<Func, usize> {
    let mut counts = SecondaryMap::new();
    for callee in module.functions.values().flat_map(direct_callees) {
        counts[callee] += 1;
    }
    counts
}

/// A number for each function. Functions share one if each leads to the other by direct calls.
pub(crate) fn recursive_groups(module: &Module) -> SecondaryMap<Func, usize> {
    let calls = module.functions.iter().flat_map(|(caller, function)| {
        let callees = [caller].into_iter().chain(direct_callees(function));
        callees.map(move |callee| (caller.as_u32(), callee.as_u32()))
    });
    let components = kosaraju_scc(&DiGraph::<(), ()>::from_edges(calls));
    let mut groups = SecondaryMap::new();
    for (group, members) in components.into_iter().enumerate() {
        for member in members {
            groups[Func::new(member.index())] = group;
        }
    }
    groups
}

pub(crate) fn calls_itself(func: Func, function: &Function) -> bool {
    direct_callees(function).any(|callee| callee == func)
}

/// The shape of each closure that the function makes or names.
pub(crate) fn known_closures(
    function: &Function,
    module: &Module,
) -> SecondaryMap<Value, Option<Shape>> {
    let mut closures = SecondaryMap::new();
    for (_, inst) in function.insts() {
        if let Behaviour::Allocates(shape) | Behaviour::Gives(Constant::Closure(shape)) =
            inst.op.behaviour()
            && let Some(result) = inst.result
            && module.shapes[shape].kinds() == Kinds::PROCEDURE
        {
            closures[result] = Some(shape);
        }
    }
    closures
}
