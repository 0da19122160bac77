//! The subset construction, made on demand and shared by all the languages of one automaton.

use std::rc::Rc;

use fixedbitset::FixedBitSet;
use rustc_hash::FxHashMap;

use super::cache::interned;
use super::cancellation::{Closure, EVERYTHING, Move};
use super::dfa::{Acceptance, StateData, Step, minimise, trim};
use super::nfa::Nfa;
use super::{Form, Paths};
use crate::Budgets;

/// What a state or an edge that is extracted takes of the budget: it has yet to be minimised.
const EXTRACTION_COST: usize = 40;

impl Nfa {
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
        let Some(closure) = Closure::new(self, &ends, form, &mut budget) else {
            return vec![Paths::widened(); pairs.len()];
        };
        let mut subsets = Subsets::new(closure, budget, budgets.max_subset_states());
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
            if form == Form::Forward && state.acceptance == Acceptance::Rejected {
                state.acceptance = Acceptance::Accepted;
            }
        }
        interned(Paths::from_states(minimise(&states, 0), self.widened))
    }
}

/// A deterministic state is the set of the moves that can come next.
struct Subsets {
    closure: Closure,
    subsets: Vec<Rc<FixedBitSet>>,
    numbers: FxHashMap<Rc<FixedBitSet>, usize>,
    edges: Vec<Option<Vec<(Step, usize)>>>,
    budget: usize,
    /// The most states that one language may have before it is minimised.
    max_states: usize,
}

impl Subsets {
    fn new(closure: Closure, budget: usize, max_states: usize) -> Subsets {
        Subsets {
            closure,
            subsets: Vec::new(),
            numbers: FxHashMap::default(),
            edges: Vec::new(),
            budget,
            max_states,
        }
    }

    /// The subset in which runs from `state` begin.
    fn start(&mut self, state: usize) -> usize {
        self.number(self.closure.moves_of[state].clone())
    }

    /// The deterministic automaton of the words that lead from the subset `start` to `end`; none
    /// once a budget is spent.
    fn extract(&mut self, start: usize, end: usize) -> Option<Vec<StateData>> {
        let ending = self
            .closure
            .moves
            .partition_point(|&other| other < Move::End(end));
        let mut order = vec![start];
        let mut numbers = FxHashMap::from_iter([(start, 0)]);
        let mut states = Vec::new();
        while let Some(&subset) = order.get(states.len()) {
            let (acceptance, mut edges) = match &self.subsets[subset] {
                moves if moves.contains(EVERYTHING) => (Acceptance::Everything, Vec::new()),
                moves if moves.contains(ending) => (Acceptance::Accepted, self.edges(subset)?),
                _ => (Acceptance::Rejected, self.edges(subset)?),
            };
            for (_, target) in &mut edges {
                *target = *numbers.entry(*target).or_insert_with(|| {
                    order.push(*target);
                    order.len() - 1
                });
            }
            let cost = if acceptance == Acceptance::Everything {
                0
            } else {
                (1 + edges.len()) * EXTRACTION_COST
            };
            self.budget = self
                .budget
                .checked_sub(cost)
                .filter(|_| order.len() <= self.max_states)?;
            states.push(StateData { acceptance, edges });
        }
        Some(states)
    }

    fn edges(&mut self, subset: usize) -> Option<Vec<(Step, usize)>> {
        if self.edges[subset].is_none() {
            let next = self.subsets[subset]
                .ones()
                .map(|number| self.closure.moves[number]);
            let steps: Vec<(Step, usize)> = next
                .filter_map(|next| match next {
                    Move::Step(step, target) => Some((step, target)),
                    Move::Everything | Move::End(_) => None,
                })
                .collect();
            self.budget = self.budget.checked_sub(steps.len() * self.closure.cost())?;
            let groups = steps.chunk_by(|left, right| left.0 == right.0);
            self.edges[subset] = Some(
                groups
                    .map(|group| (group[0].0, self.after(group)))
                    .collect(),
            );
        }
        self.edges[subset].clone()
    }

    /// The subset that some moves with one step lead to.
    fn after(&mut self, moves: &[(Step, usize)]) -> usize {
        let mut moves_of = FixedBitSet::with_capacity(self.closure.moves.len());
        moves
            .iter()
            .for_each(|&(_, target)| moves_of.union_with(&self.closure.moves_of[target]));
        if !moves[0].0.is_forward() {
            let is_forward = |next: &Move| matches!(next, Move::Step(Step::Forward(_), _));
            let forward_count = self.closure.moves[1..].partition_point(is_forward);
            moves_of.remove_range(1..1 + forward_count);
        }
        self.number(moves_of)
    }

    fn number(&mut self, mut moves_of: FixedBitSet) -> usize {
        if moves_of.contains(EVERYTHING) {
            moves_of.remove_range(1..);
        }
        *self
            .numbers
            .entry(Rc::new(moves_of))
            .or_insert_with_key(|subset| {
                self.subsets.push(subset.clone());
                self.edges.push(None);
                self.subsets.len() - 1
            })
    }
}
