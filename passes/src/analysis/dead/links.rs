//! Chooses the links that compiled code nullifies, and where.
//!
//! A link is nullified only if its cell may be live across an allocation, only once, and right
//! after the last instruction that has to do with it.

use std::rc::Rc;

use hrac_ir::{Block, Func, Function, Link, Module, Op, Point, Site, Value};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::Budgets;
use crate::analysis::{
    Access, Availability, AvailablePaths, CallGraph, Candidate, DefUse, Definition, LinkAliases,
    LiveAcrossAllocation, Liveness, Moment, Path, Use, terminator_uses,
};
use crate::automata::Paths;
use crate::manager::{Analysis, Context};

/// The nulls that a module should have, function by function.
#[derive(Default)]
pub(crate) struct DeadLinks {
    pub(crate) planned: Vec<Null>,
    /// The dead links that are nullified before their root is defined.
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
        let analyses = Analyses {
            module,
            availability: context.analysis(module),
            def_use: context.analysis(module),
            call_graph: context.analysis(module),
            liveness: context.analysis(module),
            links: context.analysis(module),
            long_lived: context.analysis(module),
            budgets: context.budgets(),
        };
        let mut nulls = DeadLinks::default();
        for (func, function) in &module.functions {
            let outlives_allocation = |value| analyses.long_lived.contains(func, value);
            if function.values.keys().any(outlives_allocation) {
                Planner::new(&analyses, func, &mut nulls).plan();
            }
        }
        nulls
    }
}

struct Analyses<'a> {
    module: &'a Module,
    availability: Rc<Availability>,
    def_use: Rc<DefUse>,
    call_graph: Rc<CallGraph>,
    liveness: Rc<Liveness>,
    links: Rc<LinkAliases>,
    long_lived: Rc<LiveAcrossAllocation>,
    budgets: Budgets,
}

/// A point after which some roots may be live across an allocation.
struct InsertionPoint {
    point: Point,
    /// In increasing order.
    long_lived: Vec<Value>,
    roots: Vec<(Value, Paths)>,
}

/// Finds the nulls of one function, in the order in which it runs.
struct Planner<'a> {
    analyses: &'a Analyses<'a>,
    func: Func,
    function: &'a Function,
    availability: AvailablePaths<'a>,
    candidates: FxHashMap<(Value, Paths), Rc<[Candidate]>>,
    /// The links of each root that are null by the time that it is defined.
    null_on_arrival: FxHashMap<Value, Vec<Path>>,
    /// Where each link has been nullified, by its cell's canonical path and its own label.
    done: FxHashMap<Access, Vec<Point>>,
    tests_left: usize,
    nulls: &'a mut DeadLinks,
}

impl<'a> Planner<'a> {
    fn new(analyses: &'a Analyses<'a>, func: Func, nulls: &'a mut DeadLinks) -> Planner<'a> {
        let function = &analyses.module.functions[func];
        Planner {
            availability: analyses.availability.of(analyses.module, func),
            candidates: FxHashMap::default(),
            null_on_arrival: FxHashMap::default(),
            done: FxHashMap::default(),
            tests_left: analyses.budgets.max_candidates(function.size()),
            analyses,
            func,
            function,
            nulls,
        }
    }

    fn plan(mut self) {
        for &block in self.analyses.def_use[self.func].graph.reverse_postorder() {
            for insertion in self.insertion_points(block).iter().rev() {
                let is_long_lived = |root| insertion.long_lived.binary_search(root).is_ok();
                for (root, live) in insertion.roots.iter().filter(|it| is_long_lived(&it.0)) {
                    for candidate in self.candidates(*root, live).iter() {
                        self.consider(insertion, candidate, live);
                    }
                }
            }
        }
    }

    /// The insertion points of `block`, from the last.
    fn insertion_points(&self, block: Block) -> Vec<InsertionPoint> {
        let Planner { func, function, .. } = *self;
        let Analyses {
            module,
            liveness,
            call_graph,
            long_lived,
            ..
        } = self.analyses;
        let flowing_in = |(value, usage)| long_lived.flows_in(module, func, usage).then_some(value);
        let (mut points, mut found) = (Vec::new(), Vec::new());
        liveness.walk_back(module, func, block, |point, moment, roots| {
            match (function.inst(point), moment) {
                (Some(inst), Moment::Across) if call_graph.allocates(func, point, inst) => {
                    found.extend(roots.keys().filter(|&&it| long_lived.contains(func, it)));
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
                found.sort_unstable();
                points.push(InsertionPoint {
                    point,
                    long_lived: std::mem::take(&mut found),
                    roots: roots.clone().into_iter().collect(),
                });
            }
        });
        points
    }

    fn candidates(&mut self, root: Value, live: &Paths) -> Rc<[Candidate]> {
        let key = (root, live.clone());
        if !self.candidates.contains_key(&key) {
            let Analyses {
                module,
                links,
                liveness,
                ..
            } = self.analyses;
            let mut found = Vec::new();
            if links.sharing.may_share(self.func, root, root) {
                let earlier = liveness.of_value(module, self.func, root);
                found = links.candidates(module, (self.func, root), live, &earlier);
            }
            found.retain(|candidate| {
                let link = self.availability.link(root, &candidate.path);
                let is_done = candidate.is_profitable && self.is_null_on_arrival(&link);
                self.nulls
                    .expected
                    .extend(is_done.then_some((self.func, link)));
                candidate.is_profitable && !is_done
            });
            self.candidates.insert(key.clone(), found.into());
        }
        self.candidates[&key].clone()
    }

    /// Whether the link was dead before its root got here, so that it has been nullified.
    fn is_null_on_arrival(&mut self, &(root, ref path): &Access) -> bool {
        if !self.null_on_arrival.contains_key(&root) {
            let Analyses { module, links, .. } = self.analyses;
            let dead = |live: Paths| links.candidates(module, (self.func, root), &live, &live);
            let dead = self.live_on_arrival(root).into_iter().flat_map(dead);
            let paths = dead.map(|candidate| candidate.path).collect();
            self.null_on_arrival.insert(root, paths);
        }
        self.null_on_arrival[&root].contains(path)
    }

    /// What the code that gives `root` takes to be live, if that code nullifies the rest.
    fn live_on_arrival(&self, root: Value) -> Option<Paths> {
        let (Planner { func, function, .. }, analyses) = (self, self.analyses);
        let chains = &analyses.def_use[*func];
        let own = || analyses.liveness.of_value(analyses.module, *func, root);
        let definition = chains.definition(root);
        match definition.filter(|_| analyses.long_lived.contains(*func, root))? {
            Definition::Param(block, _) => {
                // Before a branch, the other edge may have kept the link live.
                let branches = |&from: &Block| function.blocks[from].terminator.edges().len() > 1;
                (!chains.graph.predecessors(block).iter().any(branches)).then(own)
            }
            Definition::Result(point) => match function.inst(point)?.op {
                Op::Call(callee) => Some(analyses.liveness.of_result(analyses.module, callee)),
                // The field was dead from the start, and holds null already.
                Op::Alloc(_) => Some(own()),
                _ => None,
            },
        }
    }

    fn consider(&mut self, insertion: &InsertionPoint, candidate: &Candidate, live: &Paths) {
        let func = self.func;
        let link = self.availability.link(candidate.root, &candidate.path);
        let mut earlier = self.done.get(&link).into_iter().flatten();
        if self.tests_left == 0
            || earlier.any(|&done| self.availability.precedes(done, insertion.point))
        {
            return;
        }
        self.tests_left -= 1;
        let Analyses { module, links, .. } = self.analyses;
        let retainer = links.retainer(module, func, &insertion.roots, candidate);
        if retainer.is_some() {
            return;
        }
        let (root, path) = (candidate.root, candidate.path.clone());
        let point = self.earliest(insertion.point, root);
        // A link that is live only under some discriminant may have been cut.
        let is_whole = live.always_contains(&path[..path.len() - 1]);
        let guarded = !(is_whole && self.availability.can_follow(point, root, &path));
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
        let shares = |value: &Value| {
            self.analyses
                .links
                .sharing
                .may_share(self.func, *value, root)
        };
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
        let is_known = |site: &Site| self.analyses.module.sites[*site].position.is_some();
        sites.find(is_known).unwrap_or(Site::UNKNOWN)
    }
}
