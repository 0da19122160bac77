//! Clones functions by what their callers use of the result.
//!
//! Liveness inside a function is the union over its calls, so one caller's appetite keeps
//! another's data alive. A clone is the same code: which call enters which never affects a result.

use std::rc::Rc;

use cranelift_entity::{EntityRef, SecondaryMap};
use hrac_ir::{Func, Module, Op, Point, Stage, Value};

use crate::analysis::{
    CallGraph, DefUse, PointsTo, Profitability, ResultLiveness, recursive_groups,
};
use crate::automata::Paths;
use crate::manager::{Context, Pass};
use crate::transform::trim::trim;

/// Gives callers with a narrow demand their own copies of the functions that allocate for them.
pub(crate) const SPECIALISE_BY_DEMAND: Pass = Pass {
    name: "specialise-by-demand",
    summary: "Clone functions whose callers use different parts of the result",
    stage: Stage::Heap,
    run,
};

fn run(module: &mut Module, context: &mut Context) {
    let versions = Planner::new(module, context).plan();
    let originals = module.functions.len();
    if versions.len() == originals {
        return context.preserve_analyses();
    }
    context.count("functions cloned", versions.len() - originals);
    for version in &versions[originals..] {
        module
            .functions
            .push(module.functions[version.original].clone());
    }
    for (function, version) in module.functions.values_mut().zip(versions) {
        for (point, callee) in version.redirected {
            function.blocks[point.block].insts[point.index].op = Op::Call(callee);
        }
    }
    trim(module, context);
}

/// A function as it will be. Its index is its future [`Func`].
struct Version {
    original: Func,
    /// What is used of its result.
    demand: Paths,
    redirected: Vec<(Point, Func)>,
}

struct Planner<'a> {
    module: &'a Module,
    points_to: Rc<PointsTo>,
    def_use: Rc<DefUse>,
    call_graph: Rc<CallGraph>,
    liveness: Rc<ResultLiveness>,
    profitability: Profitability<'a>,
    versions: Vec<Version>,
    clones: SecondaryMap<Func, Vec<Func>>,
    max_clones: usize,
    budget: usize,
}

impl<'a> Planner<'a> {
    fn new(module: &'a Module, context: &mut Context) -> Planner<'a> {
        let points_to = context.analysis(module);
        let liveness = context.analysis::<ResultLiveness>(module);
        let versions = module.functions.keys().map(|original| Version {
            original,
            demand: liveness.0.of_result(module, original),
            redirected: Vec::new(),
        });
        let budgets = context.budgets();
        Planner {
            module,
            points_to,
            def_use: context.analysis(module),
            call_graph: context.analysis(module),
            profitability: Profitability::new(module, context),
            versions: versions.collect(),
            liveness,
            clones: SecondaryMap::new(),
            max_clones: budgets.max_clones(),
            budget: budgets.max_cloned_instructions(module.size()),
        }
    }

    /// Goes through the versions, new ones too, and chooses a version for each of their calls.
    fn plan(mut self) -> Vec<Version> {
        let (module, def_use) = (self.module, self.def_use.clone());
        let groups = recursive_groups(module);
        let mut next = 0;
        while let Some(Version {
            original, demand, ..
        }) = self.versions.get(next)
        {
            let (func, demand) = (*original, demand.clone());
            // What a recursion of the library drops itself is small, such as a commented datum in
            // `read`. To clone the whole recursion for that would slow every build that uses it.
            let is_library_original = next == func.index() && module.functions[func].library;
            for (point, inst) in def_use.of(module, func).insts() {
                if let (&Op::Call(callee), Some(result)) = (&inst.op, inst.result)
                    && !(is_library_original && groups[callee] == groups[func])
                    && self.call_graph.allocates(func, point, inst)
                    && self
                        .points_to
                        .is_worth_freeing(self.points_to.of_value(func, result), module)
                {
                    let used = self.liveness.0.under(module, func, result, &demand);
                    let chosen = self.choose(callee, (func, result), used);
                    self.versions[next].redirected.push((point, chosen));
                }
            }
            next += 1;
        }
        self.versions
    }

    /// The version of `callee` for a call of whose `result` the paths `used` are live.
    fn choose(&mut self, callee: Func, (func, result): (Func, Value), used: Paths) -> Func {
        let set = self.points_to.of_value(func, result);
        let demand = |version: &Func| &self.versions[version.index()].demand;
        let covers = |version: &&Func| demand(version).or(&used) == *demand(version);
        let enough: Vec<Func> = self.clones[callee].iter().filter(covers).copied().collect();
        let mut versions = [callee].into_iter().chain(enough.iter().copied());
        if let Some(close) =
            versions.find(|version| !self.profitability.frees_more(set, &used, demand(version)))
        {
            return close;
        }
        let size = self.module.functions[callee].size();
        if self.clones[callee].len() >= self.max_clones || size > self.budget {
            return enough.last().copied().unwrap_or(callee);
        }
        self.budget -= size;
        let clone = Func::new(self.versions.len());
        self.clones[callee].push(clone);
        self.versions.push(Version {
            original: callee,
            demand: used,
            redirected: Vec::new(),
        });
        clone
    }
}
