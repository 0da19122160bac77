//! Decides whether a link is dead: whether none of its aliases is live.

use std::collections::{BTreeMap, VecDeque};
use std::rc::Rc;

use hrac_ir::{Label, Module, Value};

use super::implicit_roots::ImplicitRoots;
use crate::Budgets;
use crate::analysis::{
    CallerRetainedPaths, Code, ImplicitRoot, Location, Path, PointsTo, PointsToSet, Roots, Sharing,
};
use crate::automata::{Letter, Paths, Slots, StateRef};
use crate::manager::{Analysis, Context, Cutoff, Cutoffs};

/// Tests the links of one module.
pub(crate) struct LinkAliases {
    pub(crate) points_to: Rc<PointsTo>,
    pub(crate) sharing: Rc<Sharing>,
    pub(crate) retained: Rc<CallerRetainedPaths>,
    implicit: Rc<ImplicitRoots>,
    budgets: Budgets,
    cutoffs: Cutoffs,
}

/// A link that is not live from its root, though the cell that has it is.
#[derive(Clone)]
pub(crate) struct Candidate {
    pub(crate) root: Value,
    /// Its last label is the link.
    pub(crate) path: Path,
    /// Which of the links with that label are meant.
    slots: Slots,
    /// Where the cell may come from.
    cells: Vec<Location>,
    /// Whether what the link holds may be worth freeing.
    pub(crate) is_profitable: bool,
}

impl Candidate {
    /// One of the `slots` of the vector `root`, which may be from any of the `cells`.
    pub(super) fn slot(root: Value, slots: Slots, cells: &[Location]) -> Candidate {
        Candidate {
            root,
            path: Path::from_slice(&[Label::ELEMENT]),
            slots,
            cells: cells.to_vec(),
            is_profitable: true,
        }
    }
}

/// Why a candidate must stay.
pub(crate) enum Retainer {
    /// The cell may be stored somewhere, or otherwise out of sight.
    Escapes,
    /// A root that no point lists may use the link.
    Implicit(ImplicitRoot),
    /// The link may be live from this root, which has these bipaths to the candidate's root.
    Alias(Value, Paths),
    /// Callers may keep it live through the parameter at this index, by these paths.
    Caller(usize, Paths),
}

impl Analysis for LinkAliases {
    const NAME: &'static str = "link-aliases";

    fn compute(module: &Module, context: &mut Context) -> LinkAliases {
        LinkAliases {
            points_to: context.analysis(module),
            sharing: context.analysis(module),
            retained: context.analysis(module),
            implicit: context.analysis(module),
            budgets: context.budgets(),
            cutoffs: context.cutoffs(),
        }
    }
}

impl LinkAliases {
    /// The first dead links on the paths from `root`, nearest first. No path goes round a cycle of
    /// both `live` and the root's `earlier` liveness, so a list is cut only where it has changed.
    pub(crate) fn candidates(
        &self,
        Code { module, func, .. }: Code,
        root: Value,
        live: &Paths,
        earlier: &Paths,
    ) -> Vec<Candidate> {
        let locations = self.points_to.of_value(func, root).locations;
        let (live, earlier) = (live.plain(), earlier.plain());
        let start = live.start().filter(|state| !state.is_everything());
        let start = start.map(|state| Prefix::new(state, earlier.start(), locations.to_vec()));
        let mut pending = VecDeque::from_iter(start);
        let mut candidates = Vec::new();
        let mut visits = 0..self.budgets.max_link_search_cells();
        while let Some(prefix) = visits.next().and_then(|_| pending.pop_front()) {
            for (label, cells) in self.by_label(module, &prefix) {
                if prefix.live.follow(label).is_some() {
                    let held = self.points_to.follow(&cells, label, module);
                    pending.extend(prefix.further(label, held, self.budgets.max_link_depth()));
                    continue;
                }
                let field = |&cell| self.points_to.of_field(cell, label, module);
                let holds_data = |field| self.points_to.is_worth_freeing(field, module);
                candidates.push(Candidate {
                    is_profitable: cells.iter().filter_map(field).any(holds_data),
                    path: prefix.path.iter().copied().chain([label]).collect(),
                    slots: Slots::ALL,
                    root,
                    cells,
                });
            }
        }
        candidates.sort_by_key(|candidate| !candidate.is_profitable);
        let first_left_out = candidates.get(self.budgets.max_links());
        let is_whole = pending.is_empty() && first_left_out.is_none_or(|it| !it.is_profitable);
        self.cutoffs.allow(is_whole, Cutoff::LinkSearch);
        candidates.truncate(self.budgets.max_links());
        candidates
    }

    /// What keeps `candidate` from being nullified where `roots` are live, if anything does.
    pub(crate) fn retainer(
        &self,
        code @ Code { module, func, .. }: Code,
        roots: &Roots,
        candidate: &Candidate,
    ) -> Option<Retainer> {
        let (cells, link) = (&candidate.cells, candidate.path[candidate.path.len() - 1]);
        if cells.iter().any(|&cell| self.points_to.escapes(cell)) {
            return Some(Retainer::Escapes);
        } else if let Some(root) = cells.iter().find_map(|&it| self.implicit.user_of(it, link)) {
            return Some(Retainer::Implicit(root));
        }
        let anywhere = Paths::everything();
        let to_cell = Paths::along(&candidate.path[..candidate.path.len() - 1]);
        let reaches = |from: Value, aliases: &Paths, live: &Paths| {
            let set = self.points_to.of_value(func, from);
            self.sharing.may_share(func, from, candidate.root)
                && self.has_live_alias(module, set, [aliases, live], candidate)
        };
        // The points-to analysis alone often rules a root out, and then sharing is never asked for.
        let bipaths = |from: Value, live: &Paths| {
            let bipaths = reaches(from, &anywhere, live)
                .then(|| self.sharing.between(module, func, from, candidate.root));
            bipaths.filter(|bipaths| reaches(from, &bipaths.then(&to_cell), live))
        };
        let alias = |(&root, live)| Some(Retainer::Alias(root, bipaths(root, live)?));
        let caller = |(index, &param): (usize, &Value)| {
            let retained =
                bipaths(param, &anywhere).map(|_| self.retained.of_param(module, func, index))?;
            bipaths(param, &retained).map(|_| Retainer::Caller(index, retained))
        };
        let params = code.function.params();
        roots
            .iter()
            .find_map(alias)
            .or_else(|| params.iter().enumerate().find_map(caller))
    }

    /// Whether an alias may lead from `set` to the candidate's cell, with its link live.
    fn has_live_alias(
        &self,
        module: &Module,
        set: PointsToSet,
        aliases_and_live: [&Paths; 2],
        candidate: &Candidate,
    ) -> bool {
        let link = Letter::new(candidate.path[candidate.path.len() - 1], candidate.slots);
        let mut visits = 0..self.budgets.max_alias_search_states();
        let verdict = |location, [alias, live]: [StateRef; 2]| {
            if self.points_to.escapes(location) {
                return Some(false);
            }
            let is_cell = alias.accepts() && candidate.cells.contains(&location);
            let is_live = is_cell && live.crossing(link).next().is_some();
            (is_live
                || !self
                    .cutoffs
                    .allow(visits.next().is_some(), Cutoff::AliasSearch))
            .then_some(true)
        };
        self.points_to
            .search_along(module, set, aliases_and_live, verdict)
    }

    /// The fields at the end of `prefix` that may be dead and that compiled code can reach, each with
    /// the locations that have it.
    fn by_label(&self, module: &Module, prefix: &Prefix) -> BTreeMap<Label, Vec<Location>> {
        let mut owners = BTreeMap::<Label, Vec<Location>>::new();
        if prefix.live.is_everything() {
            return owners;
        }
        for &location in &prefix.locations {
            for (label, _) in self.points_to.fields(location, module) {
                owners.entry(label).or_default().push(location);
            }
        }
        owners.remove(&Label::ELEMENT);
        owners
    }
}

/// A live path from a root, in the search for candidates.
struct Prefix<'a> {
    path: Path,
    live: StateRef<'a>,
    earlier: Option<StateRef<'a>>,
    /// The states of both automata after each step so far.
    passed: Vec<(usize, Option<usize>)>,
    locations: Vec<Location>,
}

impl<'a> Prefix<'a> {
    fn new(
        live: StateRef<'a>,
        earlier: Option<StateRef<'a>>,
        locations: Vec<Location>,
    ) -> Prefix<'a> {
        Prefix {
            path: Path::new(),
            passed: vec![(live.index, earlier.map(|state| state.index))],
            live,
            earlier,
            locations,
        }
    }

    /// One step on, to the objects of `locations`, unless that is too far or closes a cycle.
    fn further(&self, label: Label, locations: Vec<Location>, max_depth: usize) -> Option<Self> {
        let earlier = self.earlier.and_then(|state| state.follow(label));
        let mut prefix = Prefix::new(self.live.follow(label)?, earlier, locations);
        let is_new = !self.passed.contains(&prefix.passed[0]);
        prefix.passed.extend(&self.passed);
        prefix.path.extend(self.path.iter().copied().chain([label]));
        (is_new && prefix.path.len() < max_depth).then_some(prefix)
    }
}
