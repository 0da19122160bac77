//! Whether one liveness set would let go of anything that a larger one holds on to.

use hrac_ir::Module;
use rustc_hash::{FxHashMap, FxHashSet};

use super::flow::{Flow, Holding, Origin};
use super::paths::{Paths, Place};
use crate::Budgets;

/// An origin, and a state of each automaton.
type Visit = (Origin, usize, usize);

/// Runs two automata side by side over the objects that a value may lead to.
pub(crate) struct Waste<'a> {
    module: &'a Module,
    flow: &'a Flow,
    budgets: Budgets,
    /// For each pair of sets, the answers so far.
    answers: FxHashMap<(Paths, Paths), FxHashMap<Visit, bool>>,
}

impl<'a> Waste<'a> {
    pub(crate) fn new(module: &'a Module, flow: &'a Flow, budgets: Budgets) -> Waste<'a> {
        let answers = FxHashMap::default();
        Waste {
            module,
            flow,
            budgets,
            answers,
        }
    }

    /// Whether `held` may lead to something worth freeing that `wide` keeps and `narrow` does not.
    pub(crate) fn between(&mut self, held: Holding, narrow: &Paths, wide: &Paths) -> bool {
        let Waste { module, flow, .. } = *self;
        let (Some(narrow_start), Some(wide_start)) = (narrow.start(), wide.start()) else {
            return !wide.is_empty() && flow.is_worth_freeing(held, module);
        };
        if narrow == wide || narrow.is_everything() {
            return false;
        }
        let answers = self
            .answers
            .entry((narrow.clone(), wide.clone()))
            .or_default();
        held.origins.iter().any(|&origin| {
            let mut seen = FxHashSet::default();
            let found = search(
                module,
                flow,
                (origin, narrow_start, wide_start),
                answers,
                &mut seen,
                self.budgets,
            );
            match found {
                true => _ = answers.insert((origin, narrow_start.index, wide_start.index), true),
                false => answers.extend(seen.into_iter().map(|state| (state, false))),
            }
            found
        })
    }
}

fn search(
    module: &Module,
    flow: &Flow,
    start: (Origin, Place, Place),
    answers: &FxHashMap<Visit, bool>,
    seen: &mut FxHashSet<Visit>,
    budgets: Budgets,
) -> bool {
    let mut pending = vec![start];
    while let Some((origin, narrow, wide)) = pending.pop() {
        let state = (origin, narrow.index, wide.index);
        match answers.get(&state) {
            Some(true) => return true,
            None if !narrow.is_everything() && seen.insert(state) => {}
            _ => continue,
        }
        if origin.is_unknown() || seen.len() > budgets.max_waste_search_states() {
            return true;
        }
        for (label, field) in flow.fields(origin, module) {
            match (narrow.follow(label), wide.follow(label)) {
                (Some(narrow), Some(wide)) => {
                    pending.extend(field.origins.iter().map(|&held| (held, narrow, wide)))
                }
                (None, Some(_)) if flow.is_worth_freeing(field, module) => return true,
                _ => {}
            }
        }
    }
    false
}
