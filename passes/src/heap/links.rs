//! Decides whether a link is dead: whether none of its aliases is live.

use std::rc::Rc;

use hrac_ir::{Func, Label, Module, Value};
use rustc_hash::FxHashSet;
use smallvec::SmallVec;

use super::flow::{Flow, Holding, Origin};
use super::kept::Kept;
use super::paths::{Paths, Place};
use super::sharing::Sharing;
use crate::{Analysis, Context};

/// How far from a root, and how many, the links are that compiled code may nullify.
const LONGEST_PATH: usize = 8;
const MOST_LINKS: usize = 12;
/// A search for a live alias that visits this many states is taken to have found one.
const SEARCH_BUDGET: usize = 2_000;

pub(crate) type Path = SmallVec<[Label; 4]>;

/// Tests the links of one module.
pub(crate) struct Links {
    pub(crate) flow: Rc<Flow>,
    pub(crate) sharing: Rc<Sharing>,
    pub(crate) kept: Rc<Kept>,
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
        }
    }
}

impl Links {
    /// The first dead links on the paths from `root`, nearest first. No path goes round a cycle of
    /// the automaton, so a list is cut only where the program is looking at it.
    pub(crate) fn candidates(
        &self,
        module: &Module,
        func: Func,
        root: Value,
        live: &Paths,
    ) -> Vec<Candidate> {
        let origins = self.flow.value(func, root).origins.to_vec();
        let start = live
            .start()
            .map(|place| (Path::new(), vec![place], origins));
        let mut pending = std::collections::VecDeque::from_iter(start);
        let mut candidates = Vec::new();
        let mut visits = 0..4 * MOST_LINKS;
        while let Some((path, places, origins)) = visits.next().and(pending.pop_front()) {
            let place = places[path.len()];
            for (label, cells) in self
                .by_label(module, &origins)
                .filter(|_| !place.is_everything())
            {
                let path: Path = path.iter().copied().chain([label]).collect();
                let held = cells
                    .iter()
                    .filter_map(|&cell| self.flow.field(cell, label, module));
                match place.follow(label) {
                    None => candidates.push(Candidate {
                        is_profitable: held
                            .clone()
                            .any(|held| self.flow.is_worth_freeing(held, module)),
                        root,
                        path,
                        cells,
                    }),
                    Some(next)
                        if path.len() < LONGEST_PATH
                            && places.iter().all(|seen| seen.index != next.index) =>
                    {
                        pending.push_back((
                            path,
                            [&places[..], &[next]].concat(),
                            origins_of(held),
                        ));
                    }
                    Some(_) => {}
                }
            }
        }
        candidates.sort_by_key(|candidate| !candidate.is_profitable);
        candidates.truncate(MOST_LINKS);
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
        let mut seen = FxHashSet::default();
        while let Some((origin, alias, live)) = pending.pop() {
            if self.flow.is_exposed(origin) || !seen.insert((origin, alias.index, live.index)) {
                continue;
            }
            let is_cell = alias.accepts() && candidate.cells.contains(&origin);
            if is_cell && live.follow(link).is_some() || seen.len() > SEARCH_BUDGET {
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

    /// The fields of `origins` that compiled code can reach, each with the origins that have it.
    fn by_label(
        &self,
        module: &Module,
        origins: &[Origin],
    ) -> impl Iterator<Item = (Label, Vec<Origin>)> + use<> {
        let mut owners = std::collections::BTreeMap::<Label, Vec<Origin>>::new();
        for &origin in origins {
            for (label, _) in self
                .flow
                .fields(origin, module)
                .filter(|&(label, _)| label != Label::ELEMENT)
            {
                owners.entry(label).or_default().push(origin);
            }
        }
        owners.into_iter()
    }
}

fn origins_of<'a>(held: impl Iterator<Item = Holding<'a>>) -> Vec<Origin> {
    let mut origins: Vec<Origin> = held.flat_map(|held| held.origins).copied().collect();
    origins.sort_unstable();
    origins.dedup();
    origins
}
