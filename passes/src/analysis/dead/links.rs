//! Chooses the links that compiled code nullifies, and where.
//!
//! A link is nullified only if its cell may be live across an allocation, only once, and right
//! after the last instruction that has to do with it.

use std::rc::Rc;

use hrac_ir::{Behaviour, Block, Inst, Link, Point, Site, Value};
use rustc_hash::{FxHashMap, FxHashSet};

use super::{DeadPlaces, Inputs, Null, Place};
use crate::analysis::{
    Access, AvailablePaths, Candidate, Code, Definition, Moment, Path, Roots, Use, terminator_uses,
};
use crate::automata::Paths;
use crate::manager::Cutoff;

/// Adds the dead links of one function.
pub(super) fn find(inputs: &Inputs, code: Code, dead: &mut DeadPlaces) {
    let mut values = code.function.values.keys();
    if !values.any(|value| inputs.long_lived.contains(code.func, value)) {
        return;
    }
    let mut planner = Planner {
        availability: inputs.availability.of(code.module, code.func),
        candidates: FxHashMap::default(),
        null_on_arrival: FxHashMap::default(),
        done: FxHashMap::default(),
        tests_left: inputs.budgets.max_candidates(code.function.size()),
        inputs,
        code,
        dead,
    };
    for block in code.blocks() {
        for insertion in planner.insertion_points(block).iter().rev() {
            for (&root, live) in insertion
                .roots
                .iter()
                .filter(|it| insertion.long_lived.contains(it.0))
            {
                for candidate in planner.candidates(root, live).iter() {
                    planner.consider(insertion, candidate, live);
                }
            }
        }
    }
}

/// A point after which some roots may be live across an allocation.
struct InsertionPoint {
    point: Point,
    long_lived: FxHashSet<Value>,
    roots: Roots,
}

/// Finds the nulls of one function, in the order in which it runs.
struct Planner<'a> {
    inputs: &'a Inputs,
    code: Code<'a>,
    availability: AvailablePaths<'a>,
    candidates: FxHashMap<(Value, Paths), Rc<[Candidate]>>,
    /// The links of each root that are null by the time that it is defined.
    null_on_arrival: FxHashMap<Value, Vec<Path>>,
    /// Where each link has been nullified, by its cell's canonical path and its own label.
    done: FxHashMap<Access, Vec<Point>>,
    tests_left: usize,
    dead: &'a mut DeadPlaces,
}

impl Planner<'_> {
    /// The insertion points of `block`, from the last.
    fn insertion_points(&self, block: Block) -> Vec<InsertionPoint> {
        let (inputs, code @ Code { func, function, .. }) = (self.inputs, self.code);
        let flowing_in = |(value, usage)| inputs.long_lived.flows_in(code, usage).then_some(value);
        let (mut points, mut found) = (Vec::new(), FxHashSet::default());
        inputs
            .liveness
            .walk_back(code, block, |point, moment, roots| {
                match (function.inst(point), moment) {
                    (Some(inst), Moment::Across)
                        if inputs.call_graph.allocates(func, point, inst) =>
                    {
                        found.extend(
                            roots
                                .keys()
                                .filter(|&&it| inputs.long_lived.contains(func, it)),
                        );
                    }
                    (Some(inst), Moment::Before) => {
                        for (index, &arg) in inst.args.iter().enumerate() {
                            found.extend(flowing_in((arg, Use::Operand(point, index))));
                        }
                    }
                    // Nothing may come between a tail call and its return.
                    (None, _) if !function.blocks[block].ends_in_tail_call() => {
                        found.extend(terminator_uses(function, block).filter_map(flowing_in));
                    }
                    _ => {}
                }
                if moment == Moment::Before && !found.is_empty() {
                    points.push(InsertionPoint {
                        point,
                        long_lived: std::mem::take(&mut found),
                        roots: roots.clone(),
                    });
                }
            });
        points
    }

    fn candidates(&mut self, root: Value, live: &Paths) -> Rc<[Candidate]> {
        let key = (root, live.clone());
        if !self.candidates.contains_key(&key) {
            let (links, func) = (&self.inputs.links, self.code.func);
            let mut found = Vec::new();
            if links.sharing.may_share(func, root, root) {
                found = links.candidates(self.code, root, live, &self.live_at_definition(root));
            }
            found.retain(|candidate| {
                let link = self.availability.link(root, &candidate.path);
                let is_done = candidate.is_profitable && self.is_null_on_arrival(&link);
                self.dead.expected.extend(is_done.then_some((func, link)));
                candidate.is_profitable && !is_done
            });
            self.candidates.insert(key.clone(), found.into());
        }
        self.candidates[&key].clone()
    }

    fn live_at_definition(&self, root: Value) -> Paths {
        self.inputs
            .liveness
            .of_value(self.code.module, self.code.func, root)
    }

    /// Whether the link was dead before its root got here, so that it has been nullified.
    fn is_null_on_arrival(&mut self, &(root, ref path): &Access) -> bool {
        if !self.null_on_arrival.contains_key(&root) {
            let dead = |live: Paths| self.inputs.links.candidates(self.code, root, &live, &live);
            let dead = self.live_on_arrival(root).into_iter().flat_map(dead);
            let paths = dead.map(|candidate| candidate.path).collect();
            self.null_on_arrival.insert(root, paths);
        }
        self.null_on_arrival[&root].contains(path)
    }

    /// What the code that gives `root` takes to be live, if that code nullifies the rest.
    fn live_on_arrival(&self, root: Value) -> Option<Paths> {
        let code = self.code;
        if !self.inputs.long_lived.contains(code.func, root) {
            return None;
        }
        match code.definition(root)? {
            Definition::Param(block, _) => {
                // Before a branch, the other edge may have kept the link live.
                let jumps =
                    |&from: &Block| code.function.blocks[from].terminator.edges().len() == 1;
                let sources = code.graph().predecessors(block);
                sources
                    .iter()
                    .all(jumps)
                    .then(|| self.live_at_definition(root))
            }
            Definition::Result(point) => match code.inst(point).op.behaviour() {
                Behaviour::Calls(callee) => {
                    Some(self.inputs.liveness.of_result(code.module, callee))
                }
                // The field was dead from the start, and holds null already.
                Behaviour::Allocates(_) => Some(self.live_at_definition(root)),
                _ => None,
            },
        }
    }

    fn consider(&mut self, insertion: &InsertionPoint, candidate: &Candidate, live: &Paths) {
        let link = self.availability.link(candidate.root, &candidate.path);
        let mut earlier = self.done.get(&link).into_iter().flatten();
        if earlier.any(|&done| self.availability.precedes(done, insertion.point))
            || !self
                .inputs
                .cutoffs
                .allow(self.tests_left > 0, Cutoff::LinkSearch)
        {
            return;
        }
        self.tests_left -= 1;
        let links = &self.inputs.links;
        if links
            .retainer(self.code, &insertion.roots, candidate)
            .is_some()
        {
            return;
        }
        let (root, path) = (candidate.root, candidate.path.clone());
        let point = self.earliest(insertion.point, root);
        // A link that is live only under some discriminant, or in some iteration, may have been cut.
        let is_whole = live.always_contains(&path[..path.len() - 1])
            && !self.inputs.conditions.unrolls(self.code.func);
        let guarded = !(is_whole && self.availability.can_follow(point, root, &path));
        self.done.entry(link).or_default().push(point);
        self.dead.nulls.push(Null {
            func: self.code.func,
            point,
            place: Place::Link(root, Link { path, guarded }),
            site: self.site_near(point),
        });
    }

    /// Moves `point` up its block, past the instructions that touch nothing shared with `root`.
    fn earliest(&self, point: Point, root: Value) -> Point {
        let sharing = &self.inputs.links.sharing;
        let shares = |value: &Value| sharing.may_share(self.code.func, *value, root);
        let touches = |inst: &Inst| inst.args.iter().chain(&inst.result).any(shares);
        let before = &self.code.function.blocks[point.block].insts[..point.index];
        let index = before.iter().rposition(touches).map_or(0, |last| last + 1);
        Point { index, ..point }
    }

    /// The place in the source of the instruction before `point`, or failing that of a later one.
    fn site_near(&self, point: Point) -> Site {
        let function = self.code.function;
        let (before, after) = function.blocks[point.block].insts.split_at(point.index);
        let sites = before.iter().rev().chain(after).map(|inst| inst.site);
        let is_known = |site: &Site| self.code.module.sites[*site].position.is_some();
        let site = sites.chain([function.site]).find(is_known);
        site.unwrap_or(Site::UNKNOWN)
    }
}
