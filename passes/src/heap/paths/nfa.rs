//! Nondeterministic automata, in which languages are put together.

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::automaton::{StateData, Step, Verdict, minimise, trim};
use super::cache::interned;
use super::cancellation::Menu;
use super::subsets::Subsets;
use super::{Form, Paths};
use crate::Budgets;

pub(super) struct Nfa {
    pub(super) state_count: usize,
    pub(super) edges: Vec<(usize, Step, usize)>,
    pub(super) empty_edges: Vec<(usize, usize)>,
    /// Whether one of the languages in it had been widened.
    widened: bool,
}

impl Nfa {
    /// The state that accepts whatever follows.
    pub(super) const EVERYTHING: usize = 0;

    pub(super) fn new() -> Nfa {
        Nfa {
            state_count: 1,
            edges: Vec::new(),
            empty_edges: Vec::new(),
            widened: false,
        }
    }

    pub(super) fn add_state(&mut self) -> usize {
        self.state_count += 1;
        self.state_count - 1
    }

    pub(super) fn add_edge(&mut self, from: usize, step: Step, to: usize) {
        self.edges.push((from, step, to));
    }

    pub(super) fn add_empty_edge(&mut self, from: usize, to: usize) {
        self.empty_edges.push((from, to));
    }

    /// Makes each of `paths` lead from `from` to `to`.
    pub(super) fn embed(&mut self, from: usize, paths: &Paths, to: usize) {
        self.widened |= paths.is_widened();
        let states = paths.states();
        let is_reentered = states
            .iter()
            .flat_map(|state| &state.edges)
            .any(|&(_, target)| target == 0);
        let places: SmallVec<[usize; 8]> = (states.iter().enumerate())
            .map(|(index, state)| match state.verdict {
                Verdict::Everything => Nfa::EVERYTHING,
                _ if state.edges.is_empty() => to,
                _ if index == 0 && !is_reentered => from,
                _ => self.add_state(),
            })
            .collect();
        self.empty_edges.extend(
            places
                .first()
                .filter(|&&start| start != from)
                .map(|&start| (from, start)),
        );
        for (state, &place) in states.iter().zip(&places) {
            if state.verdict == Verdict::Accepted && place != to {
                self.add_empty_edge(place, to);
            }
            for &(step, target) in &state.edges {
                self.add_edge(place, step, places[target]);
            }
        }
    }

    /// The reduced language from `start` to `end`.
    pub(super) fn language(&self, start: usize, end: usize, form: Form) -> Paths {
        self.languages(&[(start, end)], form, Budgets::default())
            .remove(0)
    }

    /// The reduced language between each pair of states. One that is too costly is widened.
    pub(super) fn languages(
        &self,
        pairs: &[(usize, usize)],
        form: Form,
        budgets: Budgets,
    ) -> Vec<Paths> {
        let mut budget = budgets.max_determinisation_work(self.state_count);
        let ends: Vec<usize> = pairs.iter().map(|&(_, end)| end).collect();
        let Some(menu) = Menu::new(self, &ends, form, &mut budget) else {
            return vec![Paths::widened(); pairs.len()];
        };
        let mut subsets = Subsets::new(menu, budget, budgets.max_subset_states());
        let mut known = FxHashMap::default();
        let language = |&(start, end): &(usize, usize)| {
            let start = subsets.start(start);
            let extract = || {
                subsets
                    .extract(start, end)
                    .map_or_else(Paths::widened, |states| self.finish(states, form))
            };
            known.entry((start, end)).or_insert_with(extract).clone()
        };
        pairs.iter().map(language).collect()
    }

    fn finish(&self, mut states: Vec<StateData>, form: Form) -> Paths {
        trim(&mut states);
        for state in &mut states {
            if form == Form::Forward && state.verdict == Verdict::Rejected {
                state.verdict = Verdict::Accepted;
            }
        }
        interned(Paths::from_states(minimise(&states, 0), self.widened))
    }
}
