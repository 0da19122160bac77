//! The subset construction, made on demand and shared by all the languages of one automaton.

use std::rc::Rc;

use fixedbitset::FixedBitSet;
use rustc_hash::FxHashMap;

use super::cache::interned;
use super::cancellation::{Closure, EVERYTHING, Move};
use super::dfa::{Acceptance, StateData, minimise, trim};
use super::nfa::{Ends, Nfa};
use super::step::{Slots, Step};
use super::{Form, Paths};
use crate::Budgets;

/// What a state or an edge that is extracted takes of the budget: it has yet to be minimised.
const EXTRACTION_COST: usize = 40;

/// What a language must be like.
#[derive(Clone, Copy)]
pub(super) struct Wanted {
    pub(super) form: Form,
    pub(super) budgets: Budgets,
    pub(super) max_states: usize,
}

impl Wanted {
    pub(super) fn within(budgets: Budgets, form: Form) -> Wanted {
        let max_states = budgets.max_automaton_states();
        Wanted {
            form,
            budgets,
            max_states,
        }
    }
}

impl Nfa {
    /// The reduced language between each pair of `ends`; none for one that is too costly.
    pub(super) fn exact_languages(&self, ends: &[Ends], wanted: Wanted) -> Vec<Option<Paths>> {
        let Wanted {
            form,
            budgets,
            max_states,
        } = wanted;
        let mut budget = budgets.max_determinisation_work(self.state_count);
        let last_states: Vec<usize> = ends.iter().map(|&(_, end)| end).collect();
        let Some(closure) = Closure::new(self, &last_states, form, &mut budget) else {
            return vec![None; ends.len()];
        };
        let mut subsets = Subsets::new(closure, budget, budgets);
        let mut known = FxHashMap::default();
        let language = |&(start, end): &Ends| {
            let start = subsets.start(start);
            let extract = || {
                let (states, widened) = subsets.extract(start, end)?;
                let states = finish(states, form);
                let fits = states.len() <= max_states;
                fits.then(|| interned(Paths::from_states(states, self.widened || widened)))
            };
            known.entry((start, end)).or_insert_with(extract).clone()
        };
        ends.iter().map(language).collect()
    }
}

/// The canonical automaton of the language in `form`.
fn finish(mut states: Vec<StateData>, form: Form) -> Vec<StateData> {
    trim(&mut states);
    if form == Form::Forward {
        // Its object is a prefix, so a test that leads no further adds nothing.
        let is_last =
            |it: &StateData| it.edges.is_empty() && it.acceptance != Acceptance::Everything;
        let is_last = Vec::from_iter(states.iter().map(is_last));
        let is_idle = |&(step, target): &(Step, usize)| step.letter().is_none() && is_last[target];
        for state in &mut states {
            state.edges.retain(|edge| !is_idle(edge));
            if state.acceptance == Acceptance::Rejected {
                state.acceptance = Acceptance::Accepted;
            }
        }
    }
    minimise(&states, 0)
}

/// A deterministic state is the set of the moves that can come next.
struct Subsets {
    closure: Closure,
    subsets: Vec<Rc<FixedBitSet>>,
    numbers: FxHashMap<Rc<FixedBitSet>, usize>,
    edges: Vec<Option<Vec<(Step, usize)>>>,
    budget: usize,
    budgets: Budgets,
}

impl Subsets {
    fn new(closure: Closure, budget: usize, budgets: Budgets) -> Subsets {
        Subsets {
            closure,
            subsets: Vec::new(),
            numbers: FxHashMap::default(),
            edges: Vec::new(),
            budget,
            budgets,
        }
    }

    /// The subset in which runs from `state` begin.
    fn start(&mut self, state: usize) -> usize {
        self.number(self.closure.moves_of[state].clone())
    }

    /// The deterministic automaton of the words that lead from the subset `start` to `end`, and
    /// whether a state with too many fields has been widened to everything. None once a budget is spent.
    fn extract(&mut self, start: usize, end: usize) -> Option<(Vec<StateData>, bool)> {
        let ending = self
            .closure
            .moves
            .partition_point(|&other| other < Move::End(end));
        let mut order = vec![start];
        let mut numbers = FxHashMap::from_iter([(start, 0)]);
        let (mut states, mut widened) = (Vec::new(), false);
        while let Some(&subset) = order.get(states.len()) {
            let (mut acceptance, mut edges) = match &self.subsets[subset] {
                moves if moves.contains(EVERYTHING) => (Acceptance::Everything, Vec::new()),
                moves if moves.contains(ending) => (Acceptance::Accepted, self.edges(subset)?),
                _ => (Acceptance::Rejected, self.edges(subset)?),
            };
            let fields = edges.chunk_by(|left, right| left.0.plain() == right.0.plain());
            if fields.count() > self.budgets.max_fields_of_state() {
                (acceptance, edges, widened) = (Acceptance::Everything, Vec::new(), true);
            }
            let letters = edges.iter().filter_map(|(step, _)| step.letter());
            let ranges = letters.filter(|letter| letter.slots != Slots::ALL);
            if ranges.count() > self.budgets.max_slot_ranges_of_state() {
                return None;
            }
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
                .filter(|_| order.len() <= self.budgets.max_subset_states())?;
            states.push(StateData { acceptance, edges });
        }
        Some((states, widened))
    }

    fn edges(&mut self, subset: usize) -> Option<Vec<(Step, usize)>> {
        if self.edges[subset].is_none() {
            let moves = &self.closure.moves;
            let first_end = moves.partition_point(|it| !matches!(it, Move::End(_)));
            // Many languages may meet a subset that is too costly, so that is found out quickly.
            let count = self.subsets[subset].count_ones(EVERYTHING + 1..first_end);
            self.budget = self.budget.checked_sub(count * self.closure.cost())?;
            let next = self.subsets[subset].ones().map(|number| moves[number]);
            let steps: Vec<(Step, usize)> = next
                .filter_map(|next| match next {
                    Move::Step(step, target) => Some((step, target)),
                    Move::Everything | Move::End(_) => None,
                })
                .collect();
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
        if let Step::Backward(_, discriminant) = moves[0].0 {
            self.closure.keep_backward(&mut moves_of, discriminant);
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
