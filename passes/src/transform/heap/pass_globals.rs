//! Passes a global as an argument to the functions that `main` runs a bounded number of times.
//!
//! ```scheme
//! (define (report size) (mean (stream-take hits size)))
//! (report 100)
//! (report 30000)
//! ```
//!
//! A global has one liveness for all calls of `report`. An argument has its own at each call, so
//! `main` keeps `hits` through the first and not through the last. Only a global that nothing but
//! `main` assigns is passed, since its value cannot change during a call.

use std::collections::{BTreeMap, BTreeSet};

use cranelift_entity::{EntitySet, SecondaryMap};
use hrac_ir::{
    Block, Dominators, FlowGraph, Func, Function, Global, Inst, Kinds, Module, Op, Point, Stage,
    Type, Value,
};

use crate::analysis::{LoopNesting, Reentry, call_counts, entry_points};
use crate::manager::{Context, Pass};
use crate::transform::trim::trim;

/// Turns reads of globals into parameters.
pub(crate) const PASS_GLOBALS: Pass = Pass {
    name: "pass-globals",
    summary: "Pass globals as arguments, so that each call has its own liveness for them",
    stage: Stage::Heap,
    run,
};

fn run(module: &mut Module, context: &mut Context) {
    let order = bounded_functions(module);
    let mut types = passable_globals(module, &order);
    while types.len() > context.budgets().max_passed_globals() {
        types.pop_last();
    }
    let main = &module.functions[module.main];
    // A frame that runs again would miss a later assignment.
    if types.is_empty() || context.analysis::<Reentry>(module).reenters(main) {
        return context.preserve_analyses();
    }
    context.count("globals passed", types.len());
    let mut needs = SecondaryMap::<Func, BTreeSet<Global>>::new();
    for &func in order.iter().rev() {
        let function = &mut module.functions[func];
        read_before_calls(function, &needs, &types);
        if func == module.main {
            forward_assignments(function, &types);
        } else {
            needs[func] = reads(function)
                .filter(|it| types.contains_key(it))
                .collect();
            let params = needs[func]
                .iter()
                .map(|&it| (it, function.add_param(Block::ENTRY, types[&it])));
            let params = BTreeMap::from_iter(params);
            for (&global, &param) in &params {
                function.values[param].name = Some(module.globals[global].name.clone());
            }
            replace_reads(function, |_, global| params.get(&global).copied());
        }
    }
    trim(module, context);
}

/// `main`, and the functions that only these call, directly and outside any loop. Callers come first.
fn bounded_functions(module: &Module) -> Vec<Func> {
    let mut calls_left = call_counts(module);
    let entries = entry_points(module);
    let mut order = Vec::from_iter((calls_left[module.main] == 0).then_some(module.main));
    let mut next = 0;
    while let Some(function) = order.get(next).map(|&func| &module.functions[func]) {
        let nesting = LoopNesting::new(&FlowGraph::new(function));
        for (point, inst) in function.insts() {
            if let (&Op::Call(callee), None) = (&inst.op, nesting.header(point.block)) {
                calls_left[callee] -= 1;
                order.extend(
                    (calls_left[callee] == 0 && !entries.contains(callee)).then_some(callee),
                );
            }
        }
        next += 1;
    }
    order
}

/// The globals that only `main` assigns and that `functions` read objects from, with their types.
fn passable_globals(module: &Module, functions: &[Func]) -> BTreeMap<Global, Type> {
    let mut kinds = BTreeMap::<Global, Kinds>::new();
    for function in functions.iter().map(|&func| &module.functions[func]) {
        for (_, inst) in function.insts() {
            if let (&Op::GlobalGet(global), Some(result)) = (&inst.op, inst.result) {
                *kinds.entry(global).or_default() |= function.values[result].ty.kinds();
            }
        }
    }
    let (mut in_main, mut elsewhere) = (EntitySet::new(), EntitySet::new());
    for (func, function) in &module.functions {
        let assigned = if func == module.main {
            &mut in_main
        } else {
            &mut elsewhere
        };
        assigned.extend(assignments(function).map(|(_, global, _)| global));
    }
    kinds.retain(|&global, kinds| {
        in_main.contains(global) && !elsewhere.contains(global) && kinds.intersects(Kinds::COMPOUND)
    });
    kinds
        .into_iter()
        .map(|(global, kinds)| (global, Type::Tagged(kinds)))
        .collect()
}

/// Reads the globals that each callee needs, and adds them to its arguments. One that is not set yet
/// is only copied, as a null would be.
fn read_before_calls(
    function: &mut Function,
    needs: &SecondaryMap<Func, BTreeSet<Global>>,
    types: &BTreeMap<Global, Type>,
) {
    let calls = function.insts().filter_map(|(point, inst)| match inst.op {
        Op::Call(callee) => Some((point, callee, inst.site)),
        _ => None,
    });
    let mut added = Vec::new();
    for (point, callee, site) in Vec::from_iter(calls) {
        for &global in &needs[callee] {
            let value = function.add_value(types[&global]);
            function.blocks[point.block].insts[point.index]
                .args
                .push(value);
            added.push((
                point,
                Inst::new(Op::GlobalGet(global), &[], Some(value), site),
            ));
        }
    }
    function.insert_insts(added);
}

/// Replaces the reads that follow a global's only assignment by what it assigns.
fn forward_assignments(main: &mut Function, passed: &BTreeMap<Global, Type>) {
    let mut assigned = BTreeMap::<Global, Vec<(Point, Value)>>::new();
    for (point, global, value) in assignments(main).filter(|it| passed.contains_key(&it.1)) {
        assigned.entry(global).or_default().push((point, value));
    }
    let dominators = Dominators::new(&FlowGraph::new(main));
    replace_reads(main, |read, global| {
        let [(store, value)] = assigned.get(&global)?[..] else {
            return None;
        };
        let follows = if store.block == read.block {
            store.index < read.index
        } else {
            dominators.dominates(store.block, read.block)
        };
        follows.then_some(value)
    });
}

/// Removes each read of a global for which `source` gives another value.
fn replace_reads(function: &mut Function, source: impl Fn(Point, Global) -> Option<Value>) {
    let mut replaced = SecondaryMap::<Value, Option<Value>>::new();
    for (point, inst) in function.insts() {
        if let (&Op::GlobalGet(global), Some(result)) = (&inst.op, inst.result) {
            replaced[result] = source(point, global);
        }
    }
    // One global may be assigned what was read from another.
    let last = |value| std::iter::successors(Some(value), |&it| replaced[it]).last();
    for block in function.blocks.values_mut() {
        block
            .insts
            .retain(|inst| inst.result.is_none_or(|it| replaced[it].is_none()));
        block.rename(|value| last(value).unwrap_or(value), |block| block);
    }
}

fn reads(function: &Function) -> impl Iterator<Item = Global> {
    function.insts().filter_map(|(_, inst)| match inst.op {
        Op::GlobalGet(global) => Some(global),
        _ => None,
    })
}

fn assignments(function: &Function) -> impl Iterator<Item = (Point, Global, Value)> {
    function.insts().filter_map(|(point, inst)| match inst.op {
        Op::GlobalSet(global) => Some((point, global, inst.args[0])),
        _ => None,
    })
}
