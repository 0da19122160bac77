//! Nondeterministic automata: where languages are put together, and backward steps cancelled.

use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;

use super::automaton::{StateData, Step, Verdict, minimise, trim};
use super::cache::interned;
use super::subsets::Subsets;
use super::{Form, Paths};

/// Cancellation and determinisation may each take this many steps for each state.
const WORK_PER_STATE: usize = 400;
const MINIMUM_WORK: usize = 50_000;

#[derive(Clone, Default)]
pub(super) struct NfaState {
    pub(super) empty_edges: SmallVec<[usize; 2]>,
    pub(super) edges: SmallVec<[(Step, usize); 2]>,
}

pub(super) struct Nfa {
    pub(super) states: Vec<NfaState>,
    /// Whether one of the languages in it had been widened.
    widened: bool,
}

impl Nfa {
    /// The state that accepts whatever follows.
    pub(super) const EVERYTHING: usize = 0;

    pub(super) fn new() -> Nfa {
        Nfa {
            states: vec![NfaState::default()],
            widened: false,
        }
    }

    pub(super) fn add_state(&mut self) -> usize {
        self.states.push(NfaState::default());
        self.states.len() - 1
    }

    pub(super) fn add_edge(&mut self, from: usize, step: Step, to: usize) {
        self.states[from].edges.push((step, to));
    }

    pub(super) fn add_empty_edge(&mut self, from: usize, to: usize) {
        self.states[from].empty_edges.push(to);
    }

    /// Makes each of `paths` lead from `from` to `to`.
    pub(super) fn embed(&mut self, from: usize, paths: &Paths, to: usize) {
        self.widened |= paths.is_widened();
        let places: SmallVec<[usize; 8]> = (paths.states().iter())
            .map(|state| match state.verdict {
                Verdict::Everything => Nfa::EVERYTHING,
                _ if state.edges.is_empty() => to,
                _ => self.add_state(),
            })
            .collect();
        self.states[from]
            .empty_edges
            .extend(places.first().copied());
        for (state, &place) in paths.states().iter().zip(&places) {
            if state.verdict == Verdict::Accepted && place != to {
                self.add_empty_edge(place, to);
            }
            for &(step, target) in &state.edges {
                self.add_edge(place, step, places[target]);
            }
        }
    }

    /// The reduced language from `start` to `end`.
    pub(super) fn language(self, start: usize, end: usize, form: Form) -> Paths {
        self.languages(&[(start, end)], form).remove(0)
    }

    /// The reduced language between each pair of states. One that is too costly is widened.
    pub(super) fn languages(mut self, ends: &[(usize, usize)], form: Form) -> Vec<Paths> {
        let budget = (self.states.len() * WORK_PER_STATE).max(MINIMUM_WORK);
        if self.cancel(budget).is_none() {
            return vec![Paths::widened(); ends.len()];
        }
        let mut subsets = Subsets::new(&self, ends.iter().map(|&(_, end)| end), form, budget);
        let mut known = FxHashMap::default();
        let language = |&(start, end): &(usize, usize)| {
            let start = subsets.start(start)?;
            let extract = || Some(self.finish(subsets.extract(start, end)?, form));
            known.entry((start, end)).or_insert_with(extract).clone()
        };
        let languages = ends.iter().map(language);
        (languages.map(|paths| paths.unwrap_or_else(Paths::widened))).collect()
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

    /// The paper's Algorithm 1: wherever a backward step can be followed at once by the forward
    /// step with its label, an empty edge bypasses the two. Afterwards each reduced word is
    /// spelled by some run, so runs that go forward after going back can be ignored.
    fn cancel(&mut self, budget: usize) -> Option<()> {
        let mut arrivals = vec![Vec::new(); self.states.len()];
        for (from, state) in self.states.iter().enumerate() {
            for &(step, to) in state.edges.iter().filter(|(step, _)| !step.is_forward()) {
                arrivals[to].push((from, step.reversed()));
            }
        }
        // A search starts at each state that a backward step leads to, and follows empty edges.
        let starts = (0..self.states.len()).filter(|&state| !arrivals[state].is_empty());
        let mut pending: Vec<(usize, usize)> = starts.map(|state| (state, state)).collect();
        let mut visited = FxHashSet::default();
        let mut visitors = vec![Vec::new(); self.states.len()];
        let mut bypasses = FxHashSet::default();
        let mut work = 0;
        while let Some((search, state)) = pending.pop() {
            work += 1;
            if work > budget {
                return None;
            }
            if !visited.insert((search, state)) {
                continue;
            }
            visitors[state].push(search);
            pending.extend(
                self.states[state]
                    .empty_edges
                    .iter()
                    .map(|&to| (search, to)),
            );
            for &(from, undoing) in &arrivals[search] {
                let edges = self.states[state].edges.iter();
                let undone = edges.filter_map(|&(step, to)| (step == undoing).then_some(to));
                let absorbed = (state == Nfa::EVERYTHING).then_some(state);
                for to in undone.chain(absorbed).collect::<SmallVec<[usize; 2]>>() {
                    if bypasses.insert((from, to)) {
                        self.add_empty_edge(from, to);
                        pending.extend(visitors[from].iter().map(|&visitor| (visitor, to)));
                    }
                }
            }
        }
        Some(())
    }
}
