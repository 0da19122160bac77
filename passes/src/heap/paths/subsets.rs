//! The subset construction, made on demand and shared by all the languages of one automaton.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::Form;
use super::automaton::{StateData, Step, Verdict};
use super::nfa::Nfa;

/// The most states that one language may have before it is minimised.
const SUBSET_BUDGET: usize = 400;

/// A deterministic state: whether a backward step has been taken, and a sorted set of states.
type Subset = (bool, Rc<[usize]>);

/// Each method gives none once a budget is spent.
pub(super) struct Subsets<'a> {
    nfa: &'a Nfa,
    form: Form,
    /// The states that tell subsets apart: those that end a language or have a step to take.
    matters: Vec<bool>,
    subsets: Vec<Subset>,
    numbers: FxHashMap<Subset, usize>,
    edges: Vec<Option<Vec<(Step, usize)>>>,
    /// For each state, the last closure that met it.
    stamps: Vec<usize>,
    budget: usize,
}

impl<'a> Subsets<'a> {
    pub(super) fn new(
        nfa: &'a Nfa,
        ends: impl Iterator<Item = usize>,
        form: Form,
        budget: usize,
    ) -> Subsets<'a> {
        let takes = |&(step, _): &(Step, usize)| form == Form::Bipaths || step.is_forward();
        let mut matters: Vec<bool> =
            (nfa.states.iter().map(|state| state.edges.iter().any(takes))).collect();
        ends.for_each(|end| matters[end] = true);
        Subsets {
            nfa,
            form,
            matters,
            subsets: Vec::new(),
            numbers: FxHashMap::default(),
            edges: Vec::new(),
            stamps: vec![usize::MAX; nfa.states.len()],
            budget,
        }
    }

    /// The subset in which runs from `state` begin.
    pub(super) fn start(&mut self, state: usize) -> Option<usize> {
        self.closure(false, vec![state])
    }

    /// The deterministic automaton of the words that lead from the subset `start` to `end`.
    pub(super) fn extract(&mut self, start: usize, end: usize) -> Option<Vec<StateData>> {
        let mut order = vec![start];
        let mut numbers = FxHashMap::from_iter([(start, 0)]);
        let mut states = Vec::new();
        while let Some(&subset) = order.get(states.len()) {
            let mut edges = self.edges(subset)?;
            self.budget = self.budget.checked_sub(edges.len())?;
            for (_, target) in &mut edges {
                *target = *numbers.entry(*target).or_insert_with(|| {
                    order.push(*target);
                    order.len() - 1
                });
            }
            let verdict = match &*self.subsets[subset].1 {
                [Nfa::EVERYTHING] => Verdict::Everything,
                members if members.binary_search(&end).is_ok() => Verdict::Accepted,
                _ => Verdict::Rejected,
            };
            states.push(StateData { verdict, edges });
            if order.len() > SUBSET_BUDGET {
                return None;
            }
        }
        Some(states)
    }

    fn edges(&mut self, subset: usize) -> Option<Vec<(Step, usize)>> {
        if self.edges[subset].is_none() {
            let (went_back, members) = self.subsets[subset].clone();
            let allowed = |step: Step| match step {
                Step::Forward(_) => !went_back,
                Step::Backward(_) => self.form == Form::Bipaths,
            };
            let moves = members
                .iter()
                .flat_map(|&state| &self.nfa.states[state].edges);
            let mut moves: Vec<_> = moves.copied().filter(|&(step, _)| allowed(step)).collect();
            moves.sort_unstable();
            let mut edges = Vec::new();
            for group in moves.chunk_by(|left, right| left.0 == right.0) {
                let (step, targets) = (group[0].0, group.iter().map(|&(_, target)| target));
                edges.push((step, self.closure(!step.is_forward(), targets.collect())?));
            }
            self.edges[subset] = Some(edges);
        }
        self.edges[subset].clone()
    }

    fn closure(&mut self, went_back: bool, mut pending: Vec<usize>) -> Option<usize> {
        let stamp = self.budget;
        let mut members = Vec::new();
        while let Some(state) = pending.pop() {
            self.budget = self.budget.checked_sub(1)?;
            if state == Nfa::EVERYTHING {
                members = vec![state];
                break;
            }
            if std::mem::replace(&mut self.stamps[state], stamp) != stamp {
                members.extend(self.matters[state].then_some(state));
                pending.extend(&self.nfa.states[state].empty_edges);
            }
        }
        members.sort_unstable();
        let entry = self.numbers.entry((went_back, members.into()));
        Some(*entry.or_insert_with_key(|subset| {
            self.subsets.push(subset.clone());
            self.edges.push(None);
            self.subsets.len() - 1
        }))
    }
}
