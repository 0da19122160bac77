//! Chooses the links that compiled code nullifies, and where.
//!
//! A link is nullified only if its cell may be held during an allocation, only once, and right
//! after the last instruction that has to do with it.

use std::rc::Rc;

use hrac_ir::{Block, Func, Function, Link, Module, Op, Point, Site, Value};
use rustc_hash::{FxHashMap, FxHashSet};

use super::availability::{Access, Availability};
use super::body::{Bodies, Definition, Use, terminator_uses};
use super::calls::Calls;
use super::held::Held;
use super::links::{Candidate, Links, Path};
use super::liveness::{Liveness, Moment};
use super::paths::Paths;
use crate::{Analysis, Budgets, Context};

/// The nulls that a module should have, function by function.
#[derive(Default)]
pub(crate) struct DeadLinks {
    pub(crate) planned: Vec<Null>,
    /// The dead links that are left to whoever supplied their root.
    pub(crate) expected: FxHashSet<(Func, Access)>,
}

pub(crate) struct Null {
    pub(crate) func: Func,
    pub(crate) point: Point,
    pub(crate) root: Value,
    pub(crate) link: Link,
    pub(crate) site: Site,
}

impl Analysis for DeadLinks {
    const NAME: &'static str = "dead-links";

    fn compute(module: &Module, context: &mut Context) -> DeadLinks {
        let facts = Facts {
            module,
            bodies: context.analysis(module),
            calls: context.analysis(module),
            liveness: context.analysis(module),
            links: context.analysis(module),
            held: context.analysis(module),
            budgets: context.budgets(),
        };
        let mut nulls = DeadLinks::default();
        for (func, function) in &module.functions {
            let is_held = |value| facts.held.contains(func, value);
            if function.values.keys().any(is_held) && !facts.liveness.is_crowded(module, func) {
                Planner::new(&facts, func, &mut nulls).plan();
            }
        }
        nulls
    }
}

struct Facts<'a> {
    module: &'a Module,
    bodies: Rc<Bodies>,
    calls: Rc<Calls>,
    liveness: Rc<Liveness>,
    links: Rc<Links>,
    held: Rc<Held>,
    budgets: Budgets,
}

/// A point after which some roots may be held during an allocation.
struct Occasion {
    point: Point,
    held: Vec<Value>,
    roots: Vec<(Value, Paths)>,
}

/// Finds the nulls of one function, in the order in which it runs.
struct Planner<'a> {
    facts: &'a Facts<'a>,
    func: Func,
    function: &'a Function,
    availability: Availability<'a>,
    candidates: FxHashMap<(Value, Paths), Rc<[Candidate]>>,
    /// The links of each root that its supplier has seen to.
    supplied_dead: FxHashMap<Value, Vec<Path>>,
    /// Where each link has been nullified, by its cell's canonical path and its own label.
    done: FxHashMap<Access, Vec<Point>>,
    tests_left: usize,
    nulls: &'a mut DeadLinks,
}

impl<'a> Planner<'a> {
    fn new(facts: &'a Facts<'a>, func: Func, nulls: &'a mut DeadLinks) -> Planner<'a> {
        let function = &facts.module.functions[func];
        Planner {
            availability: Availability::new(
                facts.module,
                function,
                &facts.bodies[func],
                &facts.links.flow,
                facts.budgets,
            ),
            candidates: FxHashMap::default(),
            supplied_dead: FxHashMap::default(),
            done: FxHashMap::default(),
            tests_left: facts.budgets.max_candidates(function.size()),
            facts,
            func,
            function,
            nulls,
        }
    }

    fn plan(mut self) {
        for &block in self.facts.bodies[self.func].graph.reverse_postorder() {
            for occasion in self.occasions(block).iter().rev() {
                for (root, live) in occasion
                    .roots
                    .iter()
                    .filter(|(root, _)| occasion.held.contains(root))
                {
                    for candidate in self.candidates(*root, live).iter() {
                        self.consider(occasion, candidate);
                    }
                }
            }
        }
    }

    /// The occasions of `block`, from the last.
    fn occasions(&self, block: Block) -> Vec<Occasion> {
        let (Planner { func, function, .. }, facts) = (self, self.facts);
        let handed_on = |(value, usage)| {
            facts
                .held
                .hands_on(facts.module, *func, usage)
                .then_some(value)
        };
        let (mut occasions, mut held) = (Vec::new(), Vec::new());
        facts
            .liveness
            .walk_back(facts.module, *func, block, |point, moment, roots| {
                match (function.inst(point), moment) {
                    _ if roots.len() > facts.budgets.max_roots_at_point() => held.clear(),
                    (Some(inst), Moment::Across) if facts.calls.allocates(*func, point, inst) => {
                        held.extend(
                            roots
                                .keys()
                                .filter(|&&root| facts.held.contains(*func, root)),
                        );
                    }
                    (Some(inst), Moment::Before) => {
                        let operands = inst.args.iter().enumerate();
                        held.extend(operands.filter_map(|(index, &arg)| {
                            handed_on((arg, Use::Operand(point, index)))
                        }));
                    }
                    // Nothing may come between a tail call and its return.
                    (None, _) if !function.blocks[block].ends_in_tail_call() => {
                        held.extend(terminator_uses(function, block).filter_map(handed_on));
                    }
                    _ => {}
                }
                if moment == Moment::Before && !held.is_empty() {
                    let (held, roots) = (
                        std::mem::take(&mut held),
                        roots.clone().into_iter().collect(),
                    );
                    occasions.push(Occasion { point, held, roots });
                }
            });
        occasions
    }

    fn candidates(&mut self, root: Value, live: &Paths) -> Rc<[Candidate]> {
        let key = (root, live.clone());
        if !self.candidates.contains_key(&key) {
            let Facts {
                module,
                links,
                liveness,
                ..
            } = self.facts;
            let mut found = Vec::new();
            if links.sharing.may_share(self.func, root, root) {
                let earlier = liveness.of_value(module, self.func, root);
                found = links.candidates(module, (self.func, root), live, &earlier);
            }
            found.retain(|candidate| {
                let link = self.availability.link(root, &candidate.path);
                let is_done = candidate.is_profitable && self.arrives_dead(&link);
                self.nulls
                    .expected
                    .extend(is_done.then_some((self.func, link)));
                candidate.is_profitable && !is_done
            });
            self.candidates.insert(key.clone(), found.into());
        }
        self.candidates[&key].clone()
    }

    /// Whether the link was dead before its root got here, so that the supplier has seen to it.
    fn arrives_dead(&mut self, &(root, ref path): &Access) -> bool {
        if !self.supplied_dead.contains_key(&root) {
            let Facts { module, links, .. } = self.facts;
            let dead = |live: Paths| links.candidates(module, (self.func, root), &live, &live);
            let dead = self.promised(root).into_iter().flat_map(dead);
            let paths = dead.map(|candidate| candidate.path).collect();
            self.supplied_dead.insert(root, paths);
        }
        self.supplied_dead[&root].contains(path)
    }

    /// What the supplier of `root` takes to be live, if it nullifies the rest.
    fn promised(&self, root: Value) -> Option<Paths> {
        let (Planner { func, function, .. }, facts) = (self, self.facts);
        let body = &facts.bodies[*func];
        let own = || facts.liveness.of_value(facts.module, *func, root);
        let definition = body.definition(root);
        match definition.filter(|_| facts.held.contains(*func, root))? {
            Definition::Param(block, _) => {
                // Before a branch, the other edge may have kept the link live.
                let branches = |&from: &Block| function.blocks[from].terminator.edges().len() > 1;
                (!body.graph.predecessors(block).iter().any(branches)).then(own)
            }
            Definition::Result(point) => match function.inst(point)?.op {
                Op::Call(callee) => Some(facts.liveness.of_result(facts.module, callee)),
                // The field was dead from the start, and holds null already.
                Op::Alloc(_) => Some(own()),
                _ => None,
            },
        }
    }

    fn consider(&mut self, occasion: &Occasion, candidate: &Candidate) {
        let func = self.func;
        let link = self.availability.link(candidate.root, &candidate.path);
        let mut earlier = self.done.get(&link).into_iter().flatten();
        if self.tests_left == 0
            || earlier.any(|&done| self.availability.precedes(done, occasion.point))
        {
            return;
        }
        self.tests_left -= 1;
        if self
            .facts
            .links
            .obstacle(self.facts.module, func, &occasion.roots, candidate)
            .is_some()
        {
            return;
        }
        let (root, path) = (candidate.root, candidate.path.clone());
        let point = self.earliest(occasion.point, root);
        let guarded = !self.availability.can_follow(point, root, &path);
        self.done.entry(link).or_default().push(point);
        self.nulls.planned.push(Null {
            func,
            point,
            root,
            link: Link { path, guarded },
            site: self.site_near(point),
        });
    }

    /// Moves `point` up its block, past the instructions that touch nothing shared with `root`.
    fn earliest(&self, point: Point, root: Value) -> Point {
        let shares = |value: &Value| self.facts.links.sharing.may_share(self.func, *value, root);
        let before = &self.function.blocks[point.block].insts[..point.index];
        let last = before
            .iter()
            .rposition(|inst| inst.args.iter().chain(&inst.result).any(shares));
        let index = last.map_or(0, |last| last + 1);
        Point { index, ..point }
    }

    /// The place in the source of the instruction before `point`, or failing that of a later one.
    fn site_near(&self, point: Point) -> Site {
        let (before, after) = self.function.blocks[point.block]
            .insts
            .split_at(point.index);
        let sites = before.iter().rev().chain(after).map(|inst| inst.site);
        let mut sites = sites.chain([self.function.site]);
        let is_known = |site: &Site| self.facts.module.sites[*site].position.is_some();
        sites.find(is_known).unwrap_or(Site::UNKNOWN)
    }
}
