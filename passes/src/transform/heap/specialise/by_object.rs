//! Tells containers apart by who made them.
//!
//! ```scheme
//! (define users (make-hash-table))
//! (define posts (make-hash-table))
//! ```
//!
//! First each call of a constructor gets a clone, so that the two tables have two locations. Then each
//! function that is given one of them gets a clone for it, so that they share no store and no load.

use std::collections::{BTreeSet, VecDeque};

use cranelift_entity::{EntitySet, SecondaryMap};
use hrac_ir::{Block, Func, Inst, Module, Op, Role, Stage, Value};
use rustc_hash::FxHashMap;

use super::containers::Containers;
use super::versions::Versions;
use crate::analysis::{
    CallGraph, Code, DefUse, Definition, Location, PointsTo, call_counts, entry_points,
    recursive_groups,
};
use crate::manager::{Context, Pass};

/// Gives each mutable structure its own copies of the functions that make and use it.
pub(crate) const SPECIALISE_BY_OBJECT: Pass = Pass {
    name: "specialise-by-object",
    summary: "Clone the functions that make or use several containers",
    stage: Stage::Heap,
    run,
};

/// How many loads and allocations an argument is traced back through.
const MAX_STEPS: usize = 4;
/// The size of the largest function that is cloned only so that locations need not be merged.
const MAX_LEAF_SIZE: usize = 50;

fn run(module: &mut Module, context: &mut Context) {
    clone_crowded_leaves(module, context).apply(module, context);
    for plan in [clone_constructors, clone_methods] {
        let def_use = context.analysis::<DefUse>(module);
        let call_graph = context.analysis::<CallGraph>(module);
        let points_to = context.analysis::<PointsTo>(module);
        let mut versions = Versions::new(module, context);
        if let Some(containers) = Containers::find(module, &def_use, &call_graph, &points_to) {
            plan(module, &def_use, &containers, &mut versions);
        }
        versions.apply(module, context);
    }
    // A change has emptied the cache, so whatever is in it now is of the code as it stands.
    context.keep_analyses();
}

/// A direct call in the version `caller`, whose code is `code`.
struct Call<'a> {
    caller: Func,
    code: Code<'a>,
    inst: &'a Inst,
    callee: Func,
}

/// Goes through the versions that the program can reach. `choose` gives the one for each direct call.
fn redirect_calls(
    module: &Module,
    def_use: &DefUse,
    versions: &mut Versions,
    mut choose: impl FnMut(&mut Versions, Call) -> Option<Func>,
) {
    let mut reached = entry_points(module);
    let mut pending = VecDeque::from_iter(reached.iter());
    while let Some(caller) = pending.pop_front() {
        let code = def_use.of(module, versions.original(caller));
        for (point, inst) in code.insts() {
            if let Op::Call(callee) = inst.op {
                let call = Call {
                    caller,
                    code,
                    inst,
                    callee,
                };
                let callee = choose(versions, call).unwrap_or(callee);
                versions.redirect(caller, point, None, callee);
                pending.extend(reached.insert(callee).then_some(callee));
            }
        }
    }
}

/// In a large program, so many locations reach a function such as `length` that they are merged,
/// though they have nothing else in common. So each function that calls one gets a clone.
fn clone_crowded_leaves(module: &Module, context: &mut Context) -> Versions {
    let def_use = context.analysis::<DefUse>(module);
    let points_to = context.analysis::<PointsTo>(module);
    let is_crowded_leaf = |func: Func| {
        let function = &module.functions[func];
        let params = function.params().iter();
        let mut locations = params.flat_map(|&it| points_to.of_value(func, it).locations);
        function.library
            && locations.any(|&it| points_to.is_merged(it))
            && function.size() <= MAX_LEAF_SIZE
            && function.insts().all(|(_, inst)| !inst.op.is_call())
    };
    let (mut versions, mut clones) = (Versions::new(module, context), FxHashMap::default());
    redirect_calls(module, &def_use, &mut versions, |versions, call| {
        let Call { caller, callee, .. } = call;
        let clone = || is_crowded_leaf(callee).then(|| versions.add(callee, caller))?;
        *clones.entry((caller, callee)).or_insert_with(clone)
    });
    versions
}

fn clone_constructors(
    module: &Module,
    def_use: &DefUse,
    containers: &Containers,
    versions: &mut Versions,
) {
    let (constructors, groups) = (containers.constructors(), recursive_groups(module));
    let (calls, entries) = (call_counts(module), entry_points(module));
    // A recursion is cloned as a whole. Each clone in one is known by the first, and by its original.
    let mut firsts = FxHashMap::<Func, Func>::default();
    let mut recursions = FxHashMap::<(Func, Func), Func>::default();
    redirect_calls(module, def_use, versions, |versions, call| {
        let Call { caller, callee, .. } = call;
        let is_recursive = groups[callee] == groups[call.code.func];
        let first = firsts.get(&caller).copied();
        let is_shared = first.is_some() || calls[callee] > 1 || entries.contains(callee);
        if !constructors.contains(callee) || !is_shared || is_recursive && first.is_none() {
            return None;
        }
        let first = first.filter(|_| is_recursive);
        if let Some(&clone) = first.and_then(|first| recursions.get(&(first, callee))) {
            return Some(clone);
        }
        let clone = versions.add(callee, caller)?;
        firsts.insert(clone, first.unwrap_or(clone));
        recursions.insert((firsts[&clone], callee), clone);
        Some(clone)
    });
}

/// For each receiver of a function, the locations with containers that it may be.
type Owners = Vec<BTreeSet<Location>>;

fn clone_methods(
    module: &Module,
    def_use: &DefUse,
    containers: &Containers,
    versions: &mut Versions,
) {
    let mut methods = Methods::new(containers);
    redirect_calls(module, def_use, versions, |versions, call| {
        methods.choose(versions, call)
    });
}

struct Methods<'a> {
    points_to: &'a PointsTo,
    receivers: SecondaryMap<Func, Vec<usize>>,
    clones: SecondaryMap<Func, Vec<Func>>,
    /// What each clone is for.
    owners: FxHashMap<Func, Owners>,
    /// The locations that have containers.
    owning: EntitySet<Location>,
}

impl<'a> Methods<'a> {
    fn new(containers: &Containers<'a>) -> Methods<'a> {
        let (points_to, mut owning) = (containers.points_to, EntitySet::new());
        owning.extend(points_to.locations().filter(|&it| containers.owns_one(it)));
        Methods {
            points_to,
            receivers: containers.receivers(),
            clones: SecondaryMap::new(),
            owners: FxHashMap::default(),
            owning,
        }
    }

    /// The clone for `call`. None if it passes all the owners that any call does.
    fn choose(&mut self, versions: &mut Versions, call: Call) -> Option<Func> {
        let Call {
            caller,
            code,
            inst,
            callee,
        } = call;
        let (receivers, params) = (
            &self.receivers[callee],
            code.module.functions[callee].params(),
        );
        let given = receivers
            .iter()
            .map(|&it| self.owners_of(caller, code, inst.args[it], 0));
        let given = Owners::from_iter(given);
        let all = receivers
            .iter()
            .map(|&it| self.all_owners(callee, params[it]));
        if Owners::from_iter(all) == given {
            return None;
        }
        let overlaps = |(own, given): (&BTreeSet<_>, _)| own == given || !own.is_disjoint(given);
        let serves = |clone: &Func| self.owners[clone].iter().zip(&given).all(overlaps);
        if let Some(known) = self.clones[callee].iter().copied().find(serves) {
            return Some(known);
        }
        let clone = versions.add(callee, caller)?;
        self.clones[callee].push(clone);
        self.owners.insert(clone, given);
        Some(clone)
    }

    /// The locations with containers that `value` may be in `version`.
    fn owners_of(
        &self,
        version: Func,
        code: Code,
        value: Value,
        steps: usize,
    ) -> BTreeSet<Location> {
        let traced = self
            .trace(version, code, value, steps)
            .filter(|it| !it.is_empty());
        traced.unwrap_or_else(|| self.all_owners(code.func, value))
    }

    /// The same, from what a clone is for. A new object is known by what it holds.
    fn trace(
        &self,
        version: Func,
        code: Code,
        value: Value,
        steps: usize,
    ) -> Option<BTreeSet<Location>> {
        let owners = self.owners.get(&version).filter(|_| steps < MAX_STEPS)?;
        let inst = match code.definition(value)? {
            Definition::Param(Block::ENTRY, position) => {
                let index = self.receivers[code.func]
                    .iter()
                    .position(|&it| it == position)?;
                return Some(owners[index].clone());
            }
            Definition::Param(..) => return None,
            Definition::Result(point) => code.inst(point),
        };
        let of_operand = |index: usize| self.owners_of(version, code, inst.args[index], steps + 1);
        let Some(label) = code.field_read(inst) else {
            let is_held =
                |&index: &usize| matches!(inst.op.role(index, code.module), Role::Held(_));
            let held = (0..inst.args.len()).filter(is_held);
            return Some(held.flat_map(of_operand).collect());
        };
        let holders = Vec::from_iter(of_operand(0));
        let held = self.points_to.follow(&holders, label, code.module);
        Some(self.with_containers(if held.is_empty() { &holders } else { &held }))
    }

    fn all_owners(&self, func: Func, value: Value) -> BTreeSet<Location> {
        self.with_containers(self.points_to.of_value(func, value).locations)
    }

    fn with_containers(&self, locations: &[Location]) -> BTreeSet<Location> {
        locations
            .iter()
            .copied()
            .filter(|&it| self.owning.contains(it))
            .collect()
    }
}
