//! Says in words why a link is live, kept or dead.

use std::rc::Rc;

use cranelift_entity::EntitySet;
use hrac_ir::{Block, Func, Function, Global, Inst, Label, Module, Op, Point, Role, Site, Value};

use super::{Fate, LinkReport};
use crate::Context;
use crate::heap::availability::Availability;
use crate::heap::body::{Body, Use, terminator_uses};
use crate::heap::calls::{Caller, Calls};
use crate::heap::dead_globals::dead_globals;
use crate::heap::dead_links::DeadLinks;
use crate::heap::held::Held;
use crate::heap::links::{Candidate, Links, Obstacle, Path};
use crate::heap::liveness::Liveness;
use crate::heap::paths::Paths;

/// How many live links of a variable are listed, and how far a use is traced.
const MOST_LIVE_LINKS: usize = 6;
const LONGEST_TRACE: usize = 64;

const SPENT_BUDGET: &str = "an analysis spent its budget, and takes everything here to be live";
const EXPOSED: &str =
    "its cell may also be reached through a global, a literal, a written field or an unknown call";

/// The analyses at one point.
pub(super) struct Reasons<'a> {
    module: &'a Module,
    func: Func,
    function: &'a Function,
    body: &'a Body,
    point: Point,
    availability: &'a Availability<'a>,
    roots: Vec<(Value, Paths)>,
    pub(super) links: Rc<Links>,
    liveness: Rc<Liveness>,
    calls: Rc<Calls>,
    nulls: Rc<DeadLinks>,
    held: Rc<Held>,
    /// The globals that nothing reads from here on.
    finished: Vec<Global>,
}

impl<'a> Reasons<'a> {
    pub(super) fn new(
        module: &'a Module,
        context: &mut Context,
        (func, point): (Func, Point),
        body: &'a Body,
        availability: &'a Availability<'a>,
    ) -> Reasons<'a> {
        let liveness = context.analysis::<Liveness>(module);
        let has_died = |&(death, _): &(Point, Global)| {
            func == module.main && availability.precedes(death, point)
        };
        let deaths = dead_globals(module, context).into_iter().filter(has_died);
        Reasons {
            finished: deaths.map(|(_, global)| global).collect(),
            held: context.analysis(module),
            function: &module.functions[func],
            roots: liveness.at(module, func, point),
            links: context.analysis(module),
            calls: context.analysis(module),
            nulls: context.analysis(module),
            module,
            func,
            body,
            point,
            availability,
            liveness,
        }
    }

    /// The live paths of a variable. One at the top level may also be read from its global.
    pub(super) fn live(&self, value: Value) -> Paths {
        let root = self.roots.iter().find(|&&(root, _)| root == value);
        let own = root.map_or_else(Paths::none, |(_, live)| live.clone());
        own.or(&self.live_in_globals(value))
    }

    fn live_in_globals(&self, value: Value) -> Paths {
        let globals = self.body.uses(value).iter().filter_map(|usage| {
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
        let used = live_links(live).into_iter();
        let used = used.map(|path| report(&path, (Fate::Live, self.later_use(root, &path, live))));
        let earlier = self.liveness.of_value(self.module, self.func, root);
        let mut candidates = self
            .links
            .candidates(self.module, (self.func, root), live, &earlier);
        candidates.sort_by_key(|candidate| (candidate.path.len(), candidate.path.clone()));
        used.chain(
            candidates
                .iter()
                .map(|candidate| report(&candidate.path, self.fate(candidate))),
        )
        .collect()
    }

    /// The variable, or else where the value comes from.
    pub(super) fn name(&self, value: Value) -> String {
        match (
            &self.function.values[value].name,
            self.body.maker(self.function, value),
        ) {
            (Some(name), _) => name.to_string(),
            (None, Some(inst)) => format!("the result of {}", self.describe(inst)),
            (None, None) => "an unnamed value".into(),
        }
    }

    fn fate(&self, candidate: &Candidate) -> (Fate, String) {
        let obstacle = (self.links).obstacle(self.module, self.func, &self.roots, candidate);
        let reason = match obstacle {
            None => return self.fate_of_dead(candidate),
            Some(Obstacle::Alias(_, paths) | Obstacle::Caller(_, paths)) if paths.is_widened() => {
                SPENT_BUDGET.into()
            }
            Some(Obstacle::Exposed) => EXPOSED.into(),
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
            None if self.held.contains(self.func, candidate.root) => {
                (Fate::Dead, "this procedure has no null for it".into())
            }
            None => (
                Fate::Dead,
                format!("{root} is not held during an allocation, so it gets no nulls"),
            ),
        }
    }

    fn caller_keeping(&self, index: usize) -> String {
        let keeps = |caller: &&Caller| {
            let argument = caller.argument(index, self.module);
            argument.is_some_and(|argument| {
                !self
                    .links
                    .kept
                    .by_caller(self.module, **caller, argument)
                    .is_empty()
            })
        };
        let param = self.name(self.function.params()[index]);
        match self.calls.callers(self.func).iter().find(keeps) {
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
        for _ in 0..LONGEST_TRACE {
            let demands = |usage: Use| {
                self.liveness
                    .demand(self.module, self.func, usage)
                    .contains(path)
            };
            let is_new =
                |usage: Use| !matches!(usage, Use::Passed(param) if traced.contains(param));
            let mut uses = self.uses_from(from, value).into_iter();
            let Some(usage) = uses.find(|&usage| is_new(usage) && demands(usage)) else {
                break;
            };
            let (point, index) = match usage {
                Use::Operand(point, index) => (point, index),
                Use::Tested => return "tested later".into(),
                Use::Returned => return "returned, and a caller may use it".into(),
                Use::Passed(param) => {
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
        match is_global {
            true => "may be read later from a top-level variable".into(),
            false => "used later".into(),
        }
    }

    /// The uses of `value` that can be reached from `from`, nearest first.
    fn uses_from(&self, from: Point, value: Value) -> Vec<Use> {
        let (mut starts, mut seen, mut uses) = (vec![from], EntitySet::new(), Vec::new());
        let mut next = 0;
        while let Some(&Point {
            block,
            index: start,
        }) = starts.get(next)
        {
            let is_here = |usage: &&Use| match usage {
                Use::Operand(at, _) => at.block == block && at.index >= start,
                _ => false,
            };
            uses.extend(self.body.uses(value).iter().filter(is_here));
            uses.extend(
                terminator_uses(self.function, block)
                    .filter_map(|(used, usage)| (used == value).then_some(usage)),
            );
            let edges = self.function.blocks[block].terminator.edges().iter();
            starts.extend(
                edges
                    .filter(|edge| seen.insert(edge.block))
                    .map(|edge| Point::start(edge.block)),
            );
            next += 1;
        }
        uses
    }

    fn start_of(&self, param: Value) -> Point {
        let mut blocks = self.function.blocks.iter();
        Point::start(
            blocks
                .find(|(_, data)| data.params.contains(&param))
                .map_or(Block::ENTRY, |(block, _)| block),
        )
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
}

/// The empty path, then the shortest live paths that go round no cycle twice.
fn live_links(live: &Paths) -> Vec<Path> {
    let mut found = Vec::from_iter(live.start().map(|start| (Path::new(), start, Vec::new())));
    let mut next = 0;
    while let Some((path, place, passed)) = found
        .get(next)
        .cloned()
        .filter(|_| found.len() <= MOST_LIVE_LINKS)
    {
        let edges = place.edges().filter(|_| !passed.contains(&place.index));
        found.extend(edges.map(|(step, onward)| {
            let path = path.iter().copied().chain([step.label()]).collect();
            (path, onward, [&passed[..], &[place.index]].concat())
        }));
        next += 1;
    }
    found
        .into_iter()
        .map(|(path, ..)| path)
        .take(1 + MOST_LIVE_LINKS)
        .collect()
}
