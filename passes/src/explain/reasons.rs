//! Says in words why a link is live, kept or dead.

use std::rc::Rc;

use cranelift_entity::EntitySet;
use hrac_ir::{Global, Inst, Label, Op, Point, Role, Site, Value};

use super::report::{Fate, LinkReport};
use super::tables::Tables;
use super::{Build, Named};
use crate::analysis::{
    AvailablePaths, CallGraph, Caller, Candidate, Code, DeadPlaces, Definition, ImplicitRoot,
    LinkAliases, LiveAcrossAllocation, Liveness, Location, Null, Path, Place, Retainer, Roots, Use,
};
use crate::automata::Paths;
use crate::manager::Context;

/// How many live links of a variable are listed, and how far a use is traced.
const MAX_LIVE_LINKS: usize = 6;
const MAX_TRACE_STEPS: usize = 64;

const SPENT_BUDGET: &str = "an analysis spent its budget, and takes everything here to be live";
const SKIPPED: &str = "the collector does not follow it";
const ESCAPES: &str =
    "its cell may also be reached through a global, a literal, a store, a throw or an unknown call";

/// The analyses at one point.
pub(super) struct Reasons<'a> {
    pub(super) code: Code<'a>,
    point: Point,
    named: &'a [Named],
    pub(super) build: &'a Build,
    availability: &'a AvailablePaths<'a>,
    pub(super) roots: Roots,
    pub(super) links: Rc<LinkAliases>,
    pub(super) liveness: Rc<Liveness>,
    call_graph: Rc<CallGraph>,
    dead: Rc<DeadPlaces>,
    long_lived: Rc<LiveAcrossAllocation>,
}

impl<'a> Reasons<'a> {
    pub(super) fn new(
        code: Code<'a>,
        point: Point,
        availability: &'a AvailablePaths<'a>,
        named: &'a [Named],
        build: &'a Build,
        context: &mut Context,
    ) -> Reasons<'a> {
        let module = code.module;
        let liveness = context.analysis::<Liveness>(module);
        Reasons {
            long_lived: context.analysis(module),
            roots: Roots::from_iter(liveness.at(module, code.func, point)),
            links: context.analysis(module),
            call_graph: context.analysis(module),
            dead: context.analysis(module),
            code,
            point,
            named,
            build,
            availability,
            liveness,
        }
    }

    /// The nulls of this function.
    fn nulls(&self) -> impl Iterator<Item = &Null> {
        self.dead
            .nulls
            .iter()
            .filter(|it| it.func == self.code.func)
    }

    /// Whether nothing reads `global` from here on.
    pub(super) fn is_finished(&self, global: Global) -> bool {
        self.nulls().any(|null| {
            matches!(null.place, Place::Global(it) if it == global)
                && self.availability.precedes(null.point, self.point)
        })
    }

    /// The live paths of a variable. One at the top level may also be read from its global.
    pub(super) fn live(&self, value: Value) -> Paths {
        let own = self.roots.get(&value).cloned().unwrap_or_default();
        own.or(&self.live_in_globals(value)).plain()
    }

    fn live_in_globals(&self, value: Value) -> Paths {
        let (code, mut live) = (self.code, Paths::none());
        for &usage in code.uses(value) {
            if let Use::Operand(point, index) = usage
                && let Role::Assigned(global) = code.inst(point).op.role(index, code.module)
                && !self.is_finished(global)
            {
                live = live.or(&self.liveness.of_global(code.module, global));
            }
        }
        live
    }

    /// The root itself, its first live links, and the links at which its live paths end.
    pub(super) fn links_of(&self, name: &str, root: Value, live: &Paths) -> Vec<LinkReport> {
        let tables = Tables::new(self.code.module);
        let report = |path: &[Label], (fate, reason): (Fate, String), is_cut: bool| {
            let link = tables.spell_path(name, path)?;
            let (fate, reason, freed) = match is_cut.then(|| self.holder(root, path)) {
                Some(Some(holder)) if fate != Fate::Kept => {
                    let fate = if fate == Fate::Dead { Fate::Kept } else { fate };
                    (
                        fate,
                        format!("{reason}, but {holder} may still hold it"),
                        false,
                    )
                }
                Some(None) if fate == Fate::Kept => (Fate::Dead, SKIPPED.into(), true),
                holder => (fate, reason, holder == Some(None)),
            };
            Some(LinkReport {
                link,
                fate,
                freed,
                used_elsewhere: fate != Fate::Live && !freed && self.has_other_user(root, path),
                reason,
            })
        };
        if live.is_empty() {
            let fate = (Fate::Dead, "never used again, so no longer a root".into());
            return Vec::from_iter(report(&[], fate, true));
        }
        let used = self.live_links(root, live, tables).into_iter();
        let used = used.filter_map(|path| {
            report(
                &path,
                (Fate::Live, self.later_use(root, &path, live)),
                false,
            )
        });
        let earlier = self
            .liveness
            .of_value(self.code.module, self.code.func, root);
        let mut candidates = self.links.candidates(self.code, root, live, &earlier);
        candidates.sort_by_key(|candidate| (candidate.path.len(), candidate.path.clone()));
        let dead = candidates.iter().filter_map(|candidate| {
            let (fate, reason, is_cut) = self.fate(candidate);
            let mut report = report(&candidate.path, (fate, reason), is_cut)?;
            report.used_elsewhere |= !report.freed && self.retainer(candidate).is_some();
            Some(report)
        });
        used.chain(dead).collect()
    }

    /// The variable, or else where the value comes from.
    pub(super) fn name(&self, value: Value) -> String {
        let variable = self.named.iter().find(|it| it.value == value);
        match (
            variable
                .map(|it| &it.name)
                .or(self.code.function.values[value].name.as_ref()),
            self.code.defining_inst(value),
        ) {
            (Some(name), _) => name.to_string(),
            (None, Some(inst)) => format!("the result of {}", self.describe(inst)),
            (None, None) => "an unnamed value".into(),
        }
    }

    /// The fate of a link, the reason, and whether its root has let go of what it leads to.
    fn fate(&self, candidate: &Candidate) -> (Fate, String, bool) {
        if !self.build.has_nulls {
            return (
                Fate::Kept,
                "this mode keeps all that is reachable".into(),
                false,
            );
        }
        let retainer = self.retainer(candidate);
        // The collector can skip a link that compiled code dare not overwrite.
        let is_skipped = self.build.is_guided
            && candidate.is_profitable
            && matches!(retainer, Some(Retainer::Escapes));
        let reason = match retainer {
            None => return self.fate_of_dead(candidate),
            Some(Retainer::Alias(_, paths) | Retainer::Caller(_, paths)) if paths.is_widened() => {
                SPENT_BUDGET.into()
            }
            Some(Retainer::Escapes) => ESCAPES.into(),
            Some(Retainer::Implicit(ImplicitRoot::Continuation)) => {
                "a continuation may run code that uses it".into()
            }
            Some(Retainer::Implicit(ImplicitRoot::Untracked)) => SPENT_BUDGET.into(),
            Some(Retainer::Alias(alias, _)) => match self.name(alias) {
                name if alias == candidate.root => {
                    format!("another path from {name} may reach it, and is live")
                }
                name => format!("live through its alias in {name}"),
            },
            Some(Retainer::Caller(index, _)) => self.caller_keeping(index),
        };
        (Fate::Kept, reason, is_skipped)
    }

    fn retainer(&self, candidate: &Candidate) -> Option<Retainer> {
        self.links.retainer(self.code, &self.roots, candidate)
    }

    fn fate_of_dead(&self, candidate: &Candidate) -> (Fate, String, bool) {
        let link = self.availability.link(candidate.root, &candidate.path);
        let null = self.nulls().find(|null| match &null.place {
            Place::Link(root, nullified) => self.availability.link(*root, &nullified.path) == link,
            Place::Slot(_) | Place::Global(_) => false,
        });
        let root = self.name(candidate.root);
        let is_guided = self.build.is_guided;
        match null {
            Some(null) => {
                let is_done = self.availability.precedes(null.point, self.point);
                let reason = format!("set to null near {}", self.place(null.site));
                (Fate::Nullified, reason, is_done || is_guided)
            }
            None if !candidate.is_profitable => {
                (Fate::Dead, "it holds nothing worth freeing".into(), false)
            }
            None if self.dead.expected.contains(&(self.code.func, link)) => {
                (Fate::Nullified, "it is null when it gets here".into(), true)
            }
            None if is_guided => (Fate::Dead, SKIPPED.into(), true),
            None if self.long_lived.contains(self.code.func, candidate.root) => (
                Fate::Kept,
                "this procedure has no null for it".into(),
                false,
            ),
            None => {
                let reason =
                    format!("{root} is not live across an allocation, so it gets no nulls");
                (Fate::Kept, reason, false)
            }
        }
    }

    fn caller_keeping(&self, index: usize) -> String {
        let keeps = |&&caller: &&Caller| {
            let retained = |it| self.links.retained.by_caller(self.code.module, caller, it);
            let argument = caller.argument(index, self.code.module);
            argument.is_some_and(|argument| !retained(argument).is_empty())
        };
        let param = self.name(self.code.function.params()[index]);
        match self.call_graph.callers(self.code.func).iter().find(keeps) {
            Some(caller) => format!(
                "the caller may reach it through {param} after its call at {}",
                self.place(caller.inst(self.code.module).site)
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
            let demands = |usage: Use| self.liveness.demand(self.code, value, usage).contains(path);
            let is_new =
                |usage: Use| !matches!(usage, Use::Passed(param, _) if traced.contains(param));
            let mut uses = self.code.uses_from(from, value).into_iter();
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
            let inst = self.code.inst(point);
            let verb = match (inst.op.role(index, self.code.module), inst.result) {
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

    fn start_of(&self, param: Value) -> Point {
        match self.code.definition(param) {
            Some(Definition::Param(block, _)) => Point::start(block),
            _ => unreachable!("an edge passes its argument to a parameter"),
        }
    }

    fn describe(&self, inst: &Inst) -> String {
        let site = &self.code.module.sites[inst.site];
        let who = match (&site.who, &inst.op) {
            // The only call in `main` that the source does not show.
            (_, Op::Call(_))
                if self.code.func == self.code.module.main && site.position.is_none() =>
            {
                return "the printing of the program's result".into();
            }
            (Some(who), _) => format!("`{who}`"),
            (None, &Op::Call(callee)) => format!("`{}`", self.code.module.functions[callee].name),
            (None, _) => "the expression".into(),
        };
        format!("{who} at {}", self.place(inst.site))
    }

    /// A position, without its file if that is the one of the point that is explained.
    fn place(&self, site: Site) -> String {
        let position = |site: Site| self.code.module.sites[site].position.as_ref();
        let insts = &self.code.function.blocks[self.point.block].insts[self.point.index..];
        let here = insts.iter().find_map(|inst| position(inst.site));
        match position(site) {
            Some(at) if here.is_none_or(|here| here.file == at.file) => {
                format!("{}:{}", at.line, at.column)
            }
            Some(at) => at.to_string(),
            None => "an unknown place".into(),
        }
    }

    /// The empty path, then the shortest live paths that may exist and go round no cycle twice.
    fn live_links(&self, root: Value, live: &Paths, tables: Tables) -> Vec<Path> {
        let points_to = &self.links.points_to;
        let locations = points_to.of_value(self.code.func, root).locations.to_vec();
        let start = live
            .start()
            .map(|start| (Path::new(), start, Vec::new(), locations));
        let (mut found, mut next) = (Vec::from_iter(start), 0);
        let is_shown = |path: &Path| tables.spell_path("", path).is_some();
        while next < found.len()
            && found.iter().filter(|it| is_shown(&it.0)).count() <= MAX_LIVE_LINKS
        {
            let (path, state, passed, locations) = found[next].clone();
            for (step, onward) in state.edges().filter(|_| !passed.contains(&state.index)) {
                let label = step.letter().expect("the set is plain").label();
                let has_field =
                    |&it: &Location| points_to.of_field(it, label, self.code.module).is_some();
                let is_hidden = tables.is_inside(label) && !tables.leads_to_half(&[label]);
                if locations.iter().any(has_field) && !is_hidden {
                    let path = path.iter().copied().chain([label]).collect();
                    let passed = [&passed[..], &[state.index]].concat();
                    found.push((
                        path,
                        onward,
                        passed,
                        points_to.follow(&locations, label, self.code.module),
                    ));
                }
            }
            next += 1;
        }
        let paths = found.into_iter().map(|(path, ..)| path);
        paths.filter(is_shown).take(1 + MAX_LIVE_LINKS).collect()
    }
}
