//! Gives a higher-order function one copy for each closure that is passed to it.
//!
//! The copy is no different at first. But only one shape of closure now reaches its parameter, so
//! `types` can make the calls of it direct, and `inline` can then remove them.

use cranelift_entity::{EntityRef, SecondaryMap};
use hrac_ir::{Constant, Func, Function, Kinds, Module, Op, Shape, Stage, Value};
use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;

use super::splice::cost;
use crate::optimise::trim::trim;
use crate::{Context, Pass};

/// Copies higher-order functions for the closures that they are given.
pub(crate) const SPECIALISE_CLOSURES: Pass = Pass {
    name: "specialise-closures",
    summary: "Copy higher-order functions for each known closure argument",
    stage: Stage::Heap,
    run,
};

/// The cost of the largest function that is copied.
const MAX_COST: usize = 250;
/// How much a program may grow, beyond a share of its cost.
const ALLOWANCE: usize = 3000;
const SHARE: usize = 10;

/// The shape of the closure at some positions of an argument list.
type Closures = SmallVec<[(usize, Shape); 2]>;

fn run(module: &mut Module, context: &mut Context) {
    let originals = module.functions.clone();
    let called = called_params(module);
    let costs: Vec<usize> = originals.values().map(cost).collect();
    let mut budget = ALLOWANCE + costs.iter().sum::<usize>() / SHARE;
    let mut copies = FxHashMap::<(Func, Closures), Func>::default();
    let mut pending: Vec<_> = (originals.keys().rev().map(|it| (it, Closures::new()))).collect();
    while let Some((func, given)) = pending.pop() {
        let function = &module.functions[func];
        let mut closures = known_closures(function, module);
        for (position, shape) in given {
            closures[function.params()[position]] = Some(shape);
        }
        let mut blocks = std::mem::take(&mut module.functions[func].blocks);
        for inst in blocks.values_mut().flat_map(|block| &mut block.insts) {
            let Op::Call(callee) = inst.op else { continue };
            let passed: Closures = (inst.args.iter().enumerate())
                .filter_map(|(position, &arg)| Some((position, closures[arg]?)))
                .filter(|&(position, _)| called.contains(&(callee, position)))
                .collect();
            let cost = costs[callee.index()];
            if let Some(&copy) = copies.get(&(callee, passed.clone())) {
                inst.op = Op::Call(copy);
            } else if !passed.is_empty() && cost <= budget.min(MAX_COST) {
                budget -= cost;
                let copy = module.functions.push(originals[callee].clone());
                copies.insert((callee, passed.clone()), copy);
                pending.push((copy, passed));
                inst.op = Op::Call(copy);
            }
        }
        module.functions[func].blocks = blocks;
    }
    context.count("functions copied", copies.len());
    trim(module, context);
}

/// The shape of each closure that the function makes or names.
pub(super) fn known_closures(
    function: &Function,
    module: &Module,
) -> SecondaryMap<Value, Option<Shape>> {
    let mut closures = SecondaryMap::new();
    for (_, inst) in function.insts() {
        if let Op::Alloc(shape) | Op::Const(Constant::Closure(shape)) = inst.op
            && let Some(result) = inst.result
            && module.shapes[shape].kinds() == Kinds::PROCEDURE
        {
            closures[result] = Some(shape);
        }
    }
    closures
}

/// The parameters, by function and position, that are called, or passed to one that is.
fn called_params(module: &Module) -> FxHashSet<(Func, usize)> {
    let mut sources = FxHashMap::<(Func, usize), Vec<(Func, usize)>>::default();
    let mut pending = Vec::new();
    for (func, function) in &module.functions {
        let mut params = SecondaryMap::new();
        for (position, &param) in function.params().iter().enumerate() {
            params[param] = Some((func, position));
        }
        for (_, inst) in function.insts() {
            match inst.op {
                Op::CallClosure => pending.extend(params[inst.args[0]]),
                Op::Call(callee) => {
                    for (position, &arg) in inst.args.iter().enumerate() {
                        if let Some(source) = params[arg] {
                            sources.entry((callee, position)).or_default().push(source);
                        }
                    }
                }
                _ => {}
            }
        }
    }
    let mut called = FxHashSet::default();
    while let Some(param) = pending.pop() {
        called.insert(param);
        pending.extend(sources.remove(&param).unwrap_or_default());
    }
    called
}
