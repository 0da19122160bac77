//! Clones functions by what their callers use of the result.
//!
//! Liveness inside a function is the union over its calls, so one caller's appetite keeps
//! another's data alive.

use std::rc::Rc;

use cranelift_entity::{EntityRef, EntitySet, PrimaryMap, SecondaryMap};
use hrac_ir::{Block, Func, Inst, Kinds, Module, Op, Prim, Shape, Stage, Value};

use super::versions::Versions;
use crate::analysis::{
    CallGraph, Code, DefUse, PointsTo, Profitability, ResultLiveness, recursive_groups,
};
use crate::automata::Paths;
use crate::dataflow::reach;
use crate::manager::{Context, Cutoff, Cutoffs, Pass};

/// Gives callers with a narrow demand their own copies of the functions that allocate for them.
pub(crate) const SPECIALISE_BY_DEMAND: Pass = Pass {
    name: "specialise-by-demand",
    summary: "Clone functions whose callers use different parts of the result",
    stage: Stage::Heap,
    run,
};

/// A call that may enter more closures than this is left alone.
const MAX_CLOSURES: usize = 4;

fn run(module: &mut Module, context: &mut Context) {
    if !Planner::new(module, context).plan().apply(module, context) {
        context.preserve_analyses();
    }
}

struct Planner<'a> {
    module: &'a Module,
    points_to: Rc<PointsTo>,
    def_use: Rc<DefUse>,
    call_graph: Rc<CallGraph>,
    liveness: Rc<ResultLiveness>,
    profitability: Profitability<'a>,
    versions: Versions,
    /// What is used of the result of each version.
    demands: PrimaryMap<Func, Paths>,
    clones: SecondaryMap<Func, Vec<Func>>,
    max_clones: usize,
    cutoffs: Cutoffs,
}

impl<'a> Planner<'a> {
    fn new(module: &'a Module, context: &mut Context) -> Planner<'a> {
        let liveness = context.analysis::<ResultLiveness>(module);
        let demands = module
            .functions
            .keys()
            .map(|it| liveness.0.of_result(module, it));
        Planner {
            module,
            points_to: context.analysis(module),
            def_use: context.analysis(module),
            call_graph: context.analysis(module),
            profitability: Profitability::new(module, context),
            versions: Versions::new(module, context),
            demands: demands.collect(),
            liveness,
            clones: SecondaryMap::new(),
            max_clones: context.budgets().max_clones(),
            cutoffs: context.cutoffs(),
        }
    }

    /// Goes through the versions, new ones too, and chooses a version for each of their calls.
    fn plan(mut self) -> Versions {
        let (module, def_use, points_to) =
            (self.module, self.def_use.clone(), self.points_to.clone());
        let groups = recursive_groups(module);
        let mut version = Func::new(0);
        while let Some(demand) = self.demands.get(version).cloned() {
            let func = self.versions.original(version);
            // What a recursion of the library drops itself is small, such as a commented datum in
            // `read`. To clone the whole recursion for that would slow every build that uses it.
            let is_library_original = version == func && module.functions[func].library;
            let code = def_use.of(module, func);
            let usual = usual_blocks(code);
            for (point, inst) in code.insts().filter(|it| usual.contains(it.0.block)) {
                let is_worth_it = |&result: &Value| {
                    self.call_graph.allocates(func, point, inst)
                        && points_to.is_worth_freeing(points_to.of_value(func, result), module)
                };
                let Some(result) = inst
                    .result
                    .filter(|_| inst.op.is_call())
                    .filter(is_worth_it)
                else {
                    continue;
                };
                for (shape, original) in self.callees(func, inst) {
                    if is_library_original && groups[original] == groups[func] {
                        continue;
                    }
                    let used = self.liveness.0.under(module, func, result, &demand);
                    // A caller that looks into no object most likely expects an atom.
                    let kinds = points_to.of_result(original).kinds;
                    if used == Paths::here() && kinds.intersects(Kinds::NUMBER) {
                        continue;
                    }
                    let callee = self.choose(original, version, used);
                    if callee != original {
                        self.versions.redirect(version, point, shape, callee);
                        break;
                    }
                }
            }
            version = Func::new(version.index() + 1);
        }
        self.versions
    }

    /// What a call may be made to enter directly, each with the shape of closure that it is for.
    fn callees(&self, func: Func, call: &Inst) -> Vec<(Option<Shape>, Func)> {
        match call.op {
            Op::Call(callee) => vec![(None, callee)],
            Op::CallClosure => {
                let shapes = self.points_to.shapes_of(func, call.args[0]);
                let entered = shapes.iter().filter_map(|&shape| {
                    let clause = self.module.shapes[shape].clause_for(call.args.len() - 1)?;
                    (!clause.rest).then_some((Some(shape), clause.function))
                });
                if shapes.len() <= MAX_CLOSURES {
                    entered.collect()
                } else {
                    Vec::new()
                }
            }
            _ => Vec::new(),
        }
    }

    /// The version of `callee` for a call in `caller`, of whose result the paths `used` are live.
    fn choose(&mut self, callee: Func, caller: Func, used: Paths) -> Func {
        let (set, demands) = (self.points_to.of_result(callee), &self.demands);
        let covers = |&version: &Func| demands[version].or(&used) == demands[version];
        let enough: Vec<Func> = self.clones[callee].iter().copied().filter(covers).collect();
        let mut versions = [callee].into_iter().chain(enough.iter().copied());
        if let Some(close) =
            versions.find(|&it| !self.profitability.frees_more(set, &used, &demands[it]))
        {
            return close;
        }
        let has_room = self
            .cutoffs
            .allow(self.clones[callee].len() < self.max_clones, Cutoff::Clone);
        let Some(clone) = has_room
            .then(|| self.versions.add(callee, caller))
            .flatten()
        else {
            return enough.last().copied().unwrap_or(callee);
        };
        self.clones[callee].push(clone);
        self.demands.push(used)
    }
}

/// The blocks whose calls are worth a clone: all but those that the library says are cold.
fn usual_blocks(code: Code) -> EntitySet<Block> {
    let mut usual = EntitySet::new();
    let _: EntitySet<Block> = reach([Block::ENTRY], |block, next| {
        let data = &code.function.blocks[block];
        let is_cold = |inst: &Inst| inst.op == Op::Prim(Prim::Cold);
        if !(code.function.library && data.insts.iter().any(is_cold)) {
            usual.insert(block);
            next.extend(data.terminator.edges().iter().map(|edge| edge.block));
        }
    });
    usual
}
