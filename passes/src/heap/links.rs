//! Decides whether a link is dead: whether none of its aliases is live.

use std::collections::{BTreeMap, VecDeque};
use std::rc::Rc;

use hrac_ir::{Func, Label, Module, Value};
use rustc_hash::FxHashSet;
use smallvec::SmallVec;

use super::flow::{Flow, Holding, Origin};
use super::kept::Kept;
use super::paths::{Paths, Place};
use super::sharing::Sharing;
use crate::{Analysis, Budgets, Context};

pub(crate) type Path = SmallVec<[Label; 4]>;

/// Tests the links of one module.
pub(crate) struct Links {
    pub(crate) flow: Rc<Flow>,
    pub(crate) sharing: Rc<Sharing>,
    pub(crate) kept: Rc<Kept>,
    budgets: Budgets,
}

/// A link that is not live from its root, though the cell that has it is.
#[derive(Clone)]
pub(crate) struct Candidate {
    pub(crate) root: Value,
    /// Its last label is the link.
    pub(crate) path: Path,
    /// Where the cell may come from.
    cells: Vec<Origin>,
    /// Whether what the link holds may be worth freeing.
    pub(crate) is_profitable: bool,
}

/// Why a candidate must stay.
pub(crate) enum Obstacle {
    /// The cell may be stored somewhere, or otherwise out of sight.
    Exposed,
    /// The link may be live from this root, which has these ways to the candidate's root.
    Alias(Value, Paths),
    /// Callers may keep it live through the parameter at this index, by these paths.
    Caller(usize, Paths),
}

impl Analysis for Links {
    const NAME: &'static str = "links";

    fn compute(module: &Module, context: &mut Context) -> Links {
        Links {
            flow: context.analysis(module),
            sharing: context.analysis(module),
            kept: context.analysis(module),
            budgets: context.budgets(),
        }
    }
}

impl Links {
    /// The first dead links on the paths from `root`, nearest first. No path goes round a cycle of
    /// both `live` and the root's `earlier` liveness, so a list is cut only where it has changed.
    pub(crate) fn candidates(
        &self,
        module: &Module,
        (func, root): (Func, Value),
        live: &Paths,
        earlier: &Paths,
    ) -> Vec<Candidate> {
        let origins = self.flow.value(func, root).origins;
        let start = live.start().filter(|place| !place.is_everything());
        let start = start.map(|place| Way::new(place, earlier.start(), origins.to_vec()));
        let mut pending = VecDeque::from_iter(start);
        let mut candidates = Vec::new();
        let mut visits = 0..self.budgets.max_link_search_cells();
        while let Some(way) = visits.next().and(pending.pop_front()) {
            for (label, cells) in self.by_label(module, &way) {
                let held = |&cell: &Origin| self.flow.field(cell, label, module);
                let held: Vec<Holding> = cells.iter().filter_map(held).collect();
                if way.live.follow(label).is_some() {
                    pending.extend(way.further(label, &held, self.budgets.max_link_depth()));
                    continue;
                }
                candidates.push(Candidate {
                    is_profitable: held
                        .iter()
                        .any(|&held| self.flow.is_worth_freeing(held, module)),
                    path: way.path.iter().copied().chain([label]).collect(),
                    root,
                    cells,
                });
            }
        }
        candidates.sort_by_key(|candidate| !candidate.is_profitable);
        candidates.truncate(self.budgets.max_links());
        candidates
    }

    /// What keeps `candidate` from being nullified where `roots` are live, if anything does.
    pub(crate) fn obstacle(
        &self,
        module: &Module,
        func: Func,
        roots: &[(Value, Paths)],
        candidate: &Candidate,
    ) -> Option<Obstacle> {
        if candidate
            .cells
            .iter()
            .any(|&cell| self.flow.is_exposed(cell))
        {
            return Some(Obstacle::Exposed);
        }
        let anywhere = Paths::everything();
        let to_cell = Paths::along(&candidate.path[..candidate.path.len() - 1]);
        let reaches = |from: Value, aliases: &Paths, live: &Paths| {
            self.sharing.may_share(func, from, candidate.root)
                && self.has_live_alias(
                    module,
                    self.flow.value(func, from),
                    aliases,
                    live,
                    candidate,
                )
        };
        // The flow analysis alone often rules a root out, and then sharing is never asked for.
        let ways = |from: Value, live: &Paths| {
            let ways = reaches(from, &anywhere, live)
                .then(|| self.sharing.between(module, func, from, candidate.root));
            ways.filter(|ways| reaches(from, &ways.then(&to_cell), live))
        };
        let alias =
            |(root, live): &(Value, Paths)| Some(Obstacle::Alias(*root, ways(*root, live)?));
        let caller = |(index, &param): (usize, &Value)| {
            let kept = ways(param, &anywhere).map(|_| self.kept.of_param(module, func, index))?;
            ways(param, &kept).map(|_| Obstacle::Caller(index, kept))
        };
        let params = module.functions[func].params();
        (roots.iter().find_map(alias)).or_else(|| params.iter().enumerate().find_map(caller))
    }

    /// Whether one of `aliases` may lead from `held` to the candidate's cell, with its link `live`.
    fn has_live_alias(
        &self,
        module: &Module,
        held: Holding,
        aliases: &Paths,
        live: &Paths,
        candidate: &Candidate,
    ) -> bool {
        let (Some(alias), Some(live)) = (aliases.start(), live.start()) else {
            return false;
        };
        let link = candidate.path[candidate.path.len() - 1];
        let mut pending: Vec<(Origin, Place, Place)> = held
            .origins
            .iter()
            .map(|&origin| (origin, alias, live))
            .collect();
        let max_states = self.budgets.max_alias_search_states();
        let mut seen = FxHashSet::default();
        while let Some((origin, alias, live)) = pending.pop() {
            if self.flow.is_exposed(origin) || !seen.insert((origin, alias.index, live.index)) {
                continue;
            }
            let is_cell = alias.accepts() && candidate.cells.contains(&origin);
            if is_cell && live.follow(link).is_some() || seen.len() > max_states {
                return true;
            }
            for (label, field) in self.flow.fields(origin, module) {
                if let Some((alias, live)) = alias.follow(label).zip(live.follow(label)) {
                    pending.extend(field.origins.iter().map(|&origin| (origin, alias, live)));
                }
            }
        }
        false
    }

    /// The fields at the end of `way` that may be dead and that compiled code can reach, each with
    /// the origins that have it.
    fn by_label(&self, module: &Module, way: &Way) -> BTreeMap<Label, Vec<Origin>> {
        let mut owners = BTreeMap::<Label, Vec<Origin>>::new();
        for &origin in way.origins.iter().filter(|_| !way.live.is_everything()) {
            let labels = self.flow.fields(origin, module).map(|(label, _)| label);
            for label in labels.filter(|&label| label != Label::ELEMENT) {
                owners.entry(label).or_default().push(origin);
            }
        }
        owners
    }
}

/// A live path from a root, in the search for candidates.
struct Way<'a> {
    path: Path,
    live: Place<'a>,
    earlier: Option<Place<'a>>,
    /// The states of both automata after each step so far.
    passed: Vec<(usize, Option<usize>)>,
    origins: Vec<Origin>,
}

impl<'a> Way<'a> {
    fn new(live: Place<'a>, earlier: Option<Place<'a>>, origins: Vec<Origin>) -> Way<'a> {
        Way {
            path: Path::new(),
            passed: vec![(live.index, earlier.map(|place| place.index))],
            live,
            earlier,
            origins,
        }
    }

    /// One step on, to what is `held`, unless that is too far or closes a cycle.
    fn further(&self, label: Label, held: &[Holding], max_depth: usize) -> Option<Way<'a>> {
        let mut origins: Vec<Origin> = held.iter().flat_map(|held| held.origins).copied().collect();
        origins.sort_unstable();
        origins.dedup();
        let earlier = self.earlier.and_then(|place| place.follow(label));
        let mut way = Way::new(self.live.follow(label)?, earlier, origins);
        let is_new = !self.passed.contains(&way.passed[0]);
        way.passed.extend(&self.passed);
        way.path.extend(self.path.iter().copied().chain([label]));
        (is_new && way.path.len() < max_depth).then_some(way)
    }
}
