//! Gives a higher-order function one copy for each closure that is passed to it.
//!
//! The copy is no different at first. But only one shape of closure now reaches its parameter, so
//! `types` can make the calls of it direct, and `inline` can then remove them.

use cranelift_entity::{EntityRef, SecondaryMap};
use hrac_ir::{Func, Module, Op, Shape};
use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;

use super::cost::cost;
use crate::analysis::known_closures;
use crate::dataflow::reach;
use crate::manager::{Context, ModulePass, Pass, PassOption};
use crate::transform::trim::trim;

/// Copies higher-order functions for the closures that they are given.
#[derive(Clone)]
pub(crate) struct SpecialiseClosures {
    budget: usize,
}

pub(crate) const SPECIALISE_CLOSURES: Pass = Pass::of::<SpecialiseClosures>();

impl Default for SpecialiseClosures {
    fn default() -> SpecialiseClosures {
        SpecialiseClosures { budget: 3000 }
    }
}

impl ModulePass for SpecialiseClosures {
    const NAME: &'static str = "specialise-closures";
    const SUMMARY: &'static str = "Copy higher-order functions for each known closure argument";

    fn options(&mut self) -> Vec<PassOption<'_>> {
        let help = "instructions to add, beyond a tenth of the program";
        vec![PassOption::new("budget", help, &mut self.budget)]
    }

    fn run(&mut self, module: &mut Module, context: &mut Context) {
        specialise_closures(module, self.budget, context);
    }
}

/// The cost of the largest function that is copied.
const MAX_COST: usize = 250;
/// A program may grow by its cost over this, and by the budget.
const GROWTH_DIVISOR: usize = 10;

/// The shape of the closure at some positions of an argument list.
type Closures = SmallVec<[(usize, Shape); 2]>;

fn specialise_closures(module: &mut Module, budget: usize, context: &mut Context) {
    let originals = module.functions.clone();
    let called = called_params(module);
    let costs: Vec<usize> = originals.values().map(cost).collect();
    let mut budget = budget.saturating_add(costs.iter().sum::<usize>() / GROWTH_DIVISOR);
    let mut copies = FxHashMap::<(Func, Closures), Func>::default();
    let mut pending: Vec<_> = originals
        .keys()
        .rev()
        .map(|it| (it, Closures::new()))
        .collect();
    while let Some((func, given)) = pending.pop() {
        let function = &module.functions[func];
        let mut closures = known_closures(function, module);
        for (position, shape) in given {
            closures[function.params()[position]] = Some(shape);
        }
        let mut blocks = std::mem::take(&mut module.functions[func].blocks);
        for inst in blocks.values_mut().flat_map(|block| &mut block.insts) {
            let Op::Call(callee) = inst.op else { continue };
            let passed: Closures = inst
                .args
                .iter()
                .enumerate()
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

/// The parameters, by function and position, that are called, or passed to one that is.
fn called_params(module: &Module) -> FxHashSet<(Func, usize)> {
    let mut sources = FxHashMap::<(Func, usize), Vec<(Func, usize)>>::default();
    let mut called = Vec::new();
    for (func, function) in &module.functions {
        let mut params = SecondaryMap::new();
        for (position, &param) in function.params().iter().enumerate() {
            params[param] = Some((func, position));
        }
        for (_, inst) in function.insts() {
            match inst.op {
                Op::CallClosure => called.extend(params[inst.args[0]]),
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
    reach(called, |param, next| {
        next.extend(sources.remove(&param).unwrap_or_default())
    })
}
