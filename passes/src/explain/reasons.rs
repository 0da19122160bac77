//! Says in words why a link is live, kept or dead.

use std::rc::Rc;

use cranelift_entity::EntitySet;
use hrac_ir::{Func, Function, Global, Inst, Label, Module, Op, Point, Role, Site, Value};

use super::{Fate, LinkReport};
use crate::analysis::{
    AvailablePaths, CallGraph, Caller, Candidate, Chains, DeadLinks, Definition, LinkAliases,
    LiveAcrossAllocation, Liveness, Obstacle, Path, Pin, Use, dead_globals, terminator_uses,
};
use crate::automata::Paths;
use crate::manager::Context;

/// How many live links of a variable are listed, and how far a use is traced.
const MAX_LIVE_LINKS: usize = 6;
const MAX_TRACE_STEPS: usize = 64;

const SPENT_BUDGET: &str = "an analysis spent its budget, and takes everything here to be live";
const ESCAPES: &str =
    "its cell may also be reached through a global, a literal, a store, a throw or an unknown call";

/// The analyses at one point.
pub(super) struct Reasons<'a> {
    module: &'a Module,
    func: Func,
    function: &'a Function,
    chains: &'a Chains,
    point: Point,
    availability: &'a AvailablePaths<'a>,
    roots: Vec<(Value, Paths)>,
    pub(super) links: Rc<LinkAliases>,
    liveness: Rc<Liveness>,
    call_graph: Rc<CallGraph>,
    nulls: Rc<DeadLinks>,
    long_lived: Rc<LiveAcrossAllocation>,
    /// The globals that nothing reads from here on.
    finished: Vec<Global>,
}

impl<'a> Reasons<'a> {
    pub(super) fn new(
        module: &'a Module,
        context: &mut Context,
        (func, point): (Func, Point),
        chains: &'a Chains,
        availability: &'a AvailablePaths<'a>,
    ) -> Reasons<'a> {
        let liveness = context.analysis::<Liveness>(module);
        let has_died = |&(death, _): &(Point, Global)| {
            func == module.main && availability.precedes(death, point)
        };
        let deaths = dead_globals(module, context).into_iter().filter(has_died);
        Reasons {
            finished: deaths.map(|(_, global)| global).collect(),
            long_lived: context.analysis(module),
            function: &module.functions[func],
            roots: liveness.at(module, func, point),
            links: context.analysis(module),
            call_graph: context.analysis(module),
            nulls: context.analysis(module),
            module,
            func,
            chains,
            point,
            availability,
            liveness,
        }
    }

    /// The live paths of a variable. One at the top level may also be read from its global.
    pub(super) fn live(&self, value: Value) -> Paths {
        let root = self.roots.iter().find(|&&(root, _)| root == value);
        let own = root.map_or_else(Paths::none, |(_, live)| live.clone());
        own.or(&self.live_in_globals(value)).plain()
    }

    fn live_in_globals(&self, value: Value) -> Paths {
        let globals = self.chains.uses(value).iter().filter_map(|usage| {
            let &Use::Operand(point, index) = usage else {
                return None;
            };
            match self.function.inst(point)?.op.role(index, self.module) {
                Role::Assigned(global) if !self.finished.contains(&global) => Some(global),
                _ => None,
            }
        });
        globals.fold(Paths::none(), |live, global| {
            live.or(&self.liveness.of_global(self.module, global))
        })
    }

    /// The root itself, its first live links, and the links at which its live paths end.
    pub(super) fn links_of(&self, root: Value, live: &Paths) -> Vec<LinkReport> {
        let report = |path: &[Label], (fate, reason)| {
            let labels = path
                .iter()
                .map(|&label| format!(".{}", self.module.labels[label].name));
            let link = self.name(root) + &labels.collect::<String>();
            LinkReport { link, fate, reason }
        };
        if live.is_empty() {
            return vec![report(
                &[],
                (Fate::Dead, "never used again, so no longer a root".into()),
            )];
        }
        let used = self.live_links(root, live).into_iter();
        let used = used.map(|path| report(&path, (Fate::Live, self.later_use(root, &path, live))));
        let earlier = self.liveness.of_value(self.module, self.func, root);
        let mut candidates = self
            .links
            .candidates(self.module, (self.func, root), live, &earlier);
        candidates.sort_by_key(|candidate| (candidate.path.len(), candidate.path.clone()));
        let dead = candidates.iter().map(|it| report(&it.path, self.fate(it)));
        used.chain(dead).collect()
    }

    /// The variable, or else where the value comes from.
    pub(super) fn name(&self, value: Value) -> String {
        match (
            &self.function.values[value].name,
            self.chains.defining_inst(self.function, value),
        ) {
            (Some(name), _) => name.to_string(),
            (None, Some(inst)) => format!("the result of {}", self.describe(inst)),
            (None, None) => "an unnamed value".into(),
        }
    }

    fn fate(&self, candidate: &Candidate) -> (Fate, String) {
        let obstacle = self
            .links
            .obstacle(self.module, self.func, &self.roots, candidate);
        let reason = match obstacle {
            None => return self.fate_of_dead(candidate),
            Some(Obstacle::Alias(_, paths) | Obstacle::Caller(_, paths)) if paths.is_widened() => {
                SPENT_BUDGET.into()
            }
            Some(Obstacle::Escapes) => ESCAPES.into(),
            Some(Obstacle::Pinned(Pin::Continuation)) => {
                "a continuation may run code that uses it".into()
            }
            Some(Obstacle::Pinned(Pin::UntrackedRoot)) => SPENT_BUDGET.into(),
            Some(Obstacle::Alias(alias, _)) => match self.name(alias) {
                name if alias == candidate.root => {
                    format!("another path from {name} may reach it, and is live")
                }
                name => format!("live through its alias in {name}"),
            },
            Some(Obstacle::Caller(index, _)) => self.caller_keeping(index),
        };
        (Fate::Kept, reason)
    }

    fn fate_of_dead(&self, candidate: &Candidate) -> (Fate, String) {
        let link = self.availability.link(candidate.root, &candidate.path);
        let mut nulls = self
            .nulls
            .planned
            .iter()
            .filter(|null| null.func == self.func);
        let null = nulls.find(|null| self.availability.link(null.root, &null.link.path) == link);
        let root = self.name(candidate.root);
        match null {
            Some(null) => (
                Fate::Nullified,
                format!("set to null near {}", self.place(null.site)),
            ),
            None if !candidate.is_profitable => {
                (Fate::Dead, "it holds nothing worth freeing".into())
            }
            None if self.nulls.expected.contains(&(self.func, link)) => {
                (Fate::Nullified, "it is null when it gets here".into())
            }
            None if self.long_lived.contains(self.func, candidate.root) => {
                (Fate::Dead, "this procedure has no null for it".into())
            }
            None => (
                Fate::Dead,
                format!("{root} is not live across an allocation, so it gets no nulls"),
            ),
        }
    }

    fn caller_keeping(&self, index: usize) -> String {
        let keeps = |&&caller: &&Caller| {
            let retained = |it| self.links.retained.by_caller(self.module, caller, it);
            let argument = caller.argument(index, self.module);
            argument.is_some_and(|argument| !retained(argument).is_empty())
        };
        let param = self.name(self.function.params()[index]);
        match self.call_graph.callers(self.func).iter().find(keeps) {
            Some(caller) => format!(
                "the caller may reach it through {param} after its call at {}",
                self.place(caller.inst(self.module).site)
            ),
            None => format!("a caller further out may reach it through {param}, after this call"),
        }
    }

    /// Follows `root.path` through loads and jumps to an instruction that may use it.
    fn later_use(&self, mut value: Value, mut path: &[Label], live: &Paths) -> String {
        if live.is_widened() {
            return SPENT_BUDGET.into();
        }
        let is_global = self.live_in_globals(value).contains(path);
        let (mut from, mut traced) = (self.point, EntitySet::new());
        for _ in 0..MAX_TRACE_STEPS {
            let demands = |usage: Use| {
                self.liveness
                    .demand(self.module, self.func, value, usage)
                    .contains(path)
            };
            let is_new =
                |usage: Use| !matches!(usage, Use::Passed(param, _) if traced.contains(param));
            let mut uses = self.uses_from(from, value).into_iter();
            let Some(usage) = uses.find(|&usage| is_new(usage) && demands(usage)) else {
                break;
            };
            let (point, index) = match usage {
                Use::Operand(point, index) => (point, index),
                Use::Tested(_) => return "tested later".into(),
                Use::Returned(_) => return "returned, and a caller may use it".into(),
                Use::Passed(param, _) => {
                    traced.insert(param);
                    (value, from) = (param, self.start_of(param));
                    continue;
                }
            };
            let inst = &self.function.blocks[point.block].insts[point.index];
            let verb = match (inst.op.role(index, self.module), inst.result) {
                (Role::Read(_), Some(result)) if !path.is_empty() => {
                    (value, path, from) = (result, &path[1..], point.next());
                    continue;
                }
                (Role::Inspected | Role::Read(_), _) => "used by",
                (Role::Argument, _) => "passed to",
                _ => "stored, for a later use, by",
            };
            return format!("{verb} {}", self.describe(inst));
        }
        if is_global {
            "may be read later from a top-level variable".into()
        } else {
            "used later".into()
        }
    }

    /// The uses of `value` that can be reached from `from`, nearest first.
    fn uses_from(&self, from: Point, value: Value) -> Vec<Use> {
        let (mut starts, mut seen, mut uses) = (vec![from], EntitySet::new(), Vec::new());
        let mut next = 0;
        while let Some(&Point { block, index }) = starts.get(next) {
            let is_here = |usage: &&Use| match usage {
                Use::Operand(at, _) => at.block == block && at.index >= index,
                _ => false,
            };
            uses.extend(self.chains.uses(value).iter().filter(is_here));
            let last = terminator_uses(self.function, block);
            uses.extend(last.filter_map(|(used, usage)| (used == value).then_some(usage)));
            for edge in self.function.blocks[block].terminator.edges() {
                if seen.insert(edge.block) {
                    starts.push(Point::start(edge.block));
                }
            }
            next += 1;
        }
        uses
    }

    fn start_of(&self, param: Value) -> Point {
        match self.chains.definition(param) {
            Some(Definition::Param(block, _)) => Point::start(block),
            _ => unreachable!("an edge passes its argument to a parameter"),
        }
    }

    fn describe(&self, inst: &Inst) -> String {
        let site = &self.module.sites[inst.site];
        let who = match (&site.who, &inst.op) {
            // The only call in `main` that the source does not show.
            (_, Op::Call(_)) if self.func == self.module.main && site.position.is_none() => {
                return "the printing of the program's result".into();
            }
            (Some(who), _) => format!("`{who}`"),
            (None, &Op::Call(callee)) => format!("`{}`", self.module.functions[callee].name),
            (None, _) => "the expression".into(),
        };
        format!("{who} at {}", self.place(inst.site))
    }

    fn place(&self, site: Site) -> String {
        let position = self.module.sites[site].position.as_ref();
        position.map_or("an unknown place".into(), |at| {
            format!("{}:{}", at.line, at.column)
        })
    }

    /// The empty path, then the shortest live paths that may exist and go round no cycle twice.
    fn live_links(&self, root: Value, live: &Paths) -> Vec<Path> {
        let points_to = &self.links.points_to;
        let locations = points_to.of_value(self.func, root).locations.to_vec();
        let start = live
            .start()
            .map(|start| (Path::new(), start, Vec::new(), locations));
        let (mut found, mut next) = (Vec::from_iter(start), 0);
        while next < found.len() && found.len() <= MAX_LIVE_LINKS {
            let (path, state, passed, locations) = found[next].clone();
            for (step, onward) in state.edges().filter(|_| !passed.contains(&state.index)) {
                let label = step.letter().expect("the set is plain").label();
                let field = |&location| points_to.of_field(location, label, self.module);
                let fields: Vec<_> = locations.iter().filter_map(field).collect();
                if !fields.is_empty() {
                    let path = path.iter().copied().chain([label]).collect();
                    let targets = fields.iter().flat_map(|field| field.locations).copied();
                    found.push((
                        path,
                        onward,
                        [&passed[..], &[state.index]].concat(),
                        targets.collect(),
                    ));
                }
            }
            next += 1;
        }
        found.truncate(1 + MAX_LIVE_LINKS);
        found.into_iter().map(|(path, ..)| path).collect()
    }
}
