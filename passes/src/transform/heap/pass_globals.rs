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

use std::cmp::Reverse;
use std::collections::{BTreeMap, BTreeSet};

use cranelift_entity::{EntitySet, SecondaryMap};
use hrac_ir::{
    Block, Dominators, FlowGraph, Func, Function, Global, Inst, Kinds, Module, Op, Point, Stage,
    Type, Value,
};

use crate::analysis::{
    Code, DefUse, LoopNesting, PointsTo, ReentryOrder, Resumptions, call_counts, entry_points,
};
use crate::manager::{Context, Cutoff, Pass};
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
    keep_heaviest(&mut types, module, context);
    if types.is_empty() {
        return context.preserve_analyses();
    }
    context.count("globals passed", types.len());
    let resumptions = context.analysis::<Resumptions>(module);
    let def_use = context.analysis::<DefUse>(module);
    let main = def_use.of(module, module.main);
    let reentry = resumptions.order(main);
    let sources = Sources::new(main, &reentry);
    let mut needs = SecondaryMap::<Func, BTreeSet<Global>>::new();
    for &func in order.iter().rev() {
        let function = &mut module.functions[func];
        let mut reads = read_before_calls(function, &needs, &types);
        reads.retain(|(_, global, _)| types.contains_key(global));
        let mut replaced = SecondaryMap::new();
        if func == module.main {
            for (point, global, result) in reads {
                replaced[result] = sources.of(global, point);
            }
        } else {
            // A frame that runs again would miss a later assignment.
            let is_steady =
                |global| !resumptions.reenters(func) || !sources.repeated.contains(global);
            let mut params = BTreeMap::new();
            reads.retain(|&(_, global, _)| is_steady(global));
            needs[func] = reads.iter().map(|&(_, global, _)| global).collect();
            for &global in &needs[func] {
                let param = function.add_param(Block::ENTRY, types[&global]);
                function.values[param].name = Some(module.globals[global].name.clone());
                params.insert(global, param);
            }
            for (_, global, result) in reads {
                replaced[result] = Some(params[&global]);
            }
        }
        replace_reads(function, &replaced);
    }
    trim(module, context);
}

/// Leaves as many `globals` as `main` can track: those that lead to the most locations.
fn keep_heaviest(globals: &mut BTreeMap<Global, Type>, module: &Module, context: &mut Context) {
    let main = &module.functions[module.main];
    let max = context
        .budgets()
        .max_passed_globals(main.blocks.len(), main.size());
    if globals.len() > max {
        context
            .cutoffs()
            .add(Cutoff::PassedGlobal, globals.len() - max);
        let points_to = context.analysis::<PointsTo>(module);
        let mut ranked = Vec::from_iter(globals.keys().copied());
        ranked.sort_by_cached_key(|&it| Reverse(points_to.weight(points_to.of_global(it), module)));
        for global in &ranked[max..] {
            globals.remove(global);
        }
    }
}

/// What the reads of globals in `main` give.
struct Sources<'a> {
    /// The assignment of each global that has only one, with its value.
    only: BTreeMap<Global, Option<(Point, Value)>>,
    /// The globals that may be assigned after a call that returns again.
    repeated: EntitySet<Global>,
    dominators: Dominators,
    order: &'a ReentryOrder,
}

impl<'a> Sources<'a> {
    fn new(main: Code, order: &'a ReentryOrder) -> Sources<'a> {
        let (mut only, mut repeated) = (BTreeMap::new(), EntitySet::new());
        for (point, global, value) in assignments(main.function) {
            let is_first = !only.contains_key(&global);
            only.insert(global, is_first.then_some((point, value)));
            repeated.extend(order.may_repeat(point).then_some(global));
        }
        Sources {
            dominators: Dominators::new(main.graph()),
            only,
            repeated,
            order,
        }
    }

    /// The value that `global` must have at `read`.
    fn of(&self, global: Global, read: Point) -> Option<Value> {
        let (store, value) = self.only[&global]?;
        let follows = if store.block == read.block {
            store.index < read.index
        } else {
            self.dominators.dominates(store.block, read.block)
        };
        let may_be_stale = self.repeated.contains(global) && self.order.separates(store, read);
        (follows && !may_be_stale).then_some(value)
    }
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
/// is only copied, as a null would be. Gives all the reads, by the points that they had or were put at.
fn read_before_calls(
    function: &mut Function,
    needs: &SecondaryMap<Func, BTreeSet<Global>>,
    types: &BTreeMap<Global, Type>,
) -> Vec<(Point, Global, Value)> {
    let mut reads = Vec::from_iter(reads(function));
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
            reads.push((point, global, value));
            added.push((
                point,
                Inst::new(Op::GlobalGet(global), &[], Some(value), site),
            ));
        }
    }
    function.insert_insts(added);
    reads
}

/// Removes each read of a global whose result is `replaced` by another value.
fn replace_reads(function: &mut Function, replaced: &SecondaryMap<Value, Option<Value>>) {
    // One global may be assigned what was read from another.
    let last = |value| std::iter::successors(Some(value), |&it| replaced[it]).last();
    for block in function.blocks.values_mut() {
        block
            .insts
            .retain(|inst| inst.result.is_none_or(|it| replaced[it].is_none()));
        block.rename(|value| last(value).unwrap_or(value), |block| block);
    }
}

fn reads(function: &Function) -> impl Iterator<Item = (Point, Global, Value)> {
    function.insts().filter_map(|(point, inst)| match inst.op {
        Op::GlobalGet(global) => Some((point, global, inst.result?)),
        _ => None,
    })
}

fn assignments(function: &Function) -> impl Iterator<Item = (Point, Global, Value)> {
    function.insts().filter_map(|(point, inst)| match inst.op {
        Op::GlobalSet(global) => Some((point, global, inst.args[0])),
        _ => None,
    })
}
