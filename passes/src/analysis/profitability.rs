//! Whether one liveness set would let go of anything that a larger one holds on to.

use hrac_ir::Module;
use rustc_hash::{FxHashMap, FxHashSet};

use super::points_to::{Location, PointsTo, PointsToSet};
use crate::Budgets;
use crate::automata::{Paths, StateRef};

/// A location, and a state of each automaton.
type Visit = (Location, usize, usize);

/// Runs two automata side by side over the objects that a value may lead to.
pub(crate) struct Profitability<'a> {
    module: &'a Module,
    points_to: &'a PointsTo,
    budgets: Budgets,
    /// For each pair of sets, the answers so far.
    answers: FxHashMap<(Paths, Paths), FxHashMap<Visit, bool>>,
}

impl<'a> Profitability<'a> {
    pub(crate) fn new(
        module: &'a Module,
        points_to: &'a PointsTo,
        budgets: Budgets,
    ) -> Profitability<'a> {
        let answers = FxHashMap::default();
        Profitability {
            module,
            points_to,
            budgets,
            answers,
        }
    }

    /// Whether `set` may lead to something worth freeing that `wide` keeps and `narrow` does not.
    pub(crate) fn frees_more(&mut self, set: PointsToSet, narrow: &Paths, wide: &Paths) -> bool {
        let Profitability {
            module, points_to, ..
        } = *self;
        let (Some(narrow_start), Some(wide_start)) = (narrow.start(), wide.start()) else {
            return !wide.is_empty() && points_to.is_worth_freeing(set, module);
        };
        if narrow == wide || narrow.is_everything() {
            return false;
        }
        let answers = self
            .answers
            .entry((narrow.clone(), wide.clone()))
            .or_default();
        set.locations.iter().any(|&location| {
            let mut seen = FxHashSet::default();
            let found = search(
                module,
                points_to,
                (location, narrow_start, wide_start),
                answers,
                &mut seen,
                self.budgets,
            );
            if found {
                answers.insert((location, narrow_start.index, wide_start.index), true);
            } else {
                answers.extend(seen.into_iter().map(|state| (state, false)));
            }
            found
        })
    }
}

fn search(
    module: &Module,
    points_to: &PointsTo,
    start: (Location, StateRef, StateRef),
    answers: &FxHashMap<Visit, bool>,
    seen: &mut FxHashSet<Visit>,
    budgets: Budgets,
) -> bool {
    let mut pending = vec![start];
    while let Some((location, narrow, wide)) = pending.pop() {
        let state = (location, narrow.index, wide.index);
        match answers.get(&state) {
            Some(true) => return true,
            None if !narrow.is_everything() && seen.insert(state) => {}
            _ => continue,
        }
        if location.is_unknown() || seen.len() > budgets.max_profit_search_states() {
            return true;
        }
        for (label, field) in points_to.fields(location, module) {
            match (narrow.follow(label), wide.follow(label)) {
                (Some(narrow), Some(wide)) => {
                    pending.extend(field.locations.iter().map(|&set| (set, narrow, wide)))
                }
                (None, Some(_)) if points_to.is_worth_freeing(field, module) => return true,
                _ => {}
            }
        }
    }
    false
}
