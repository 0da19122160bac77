//! The subset construction, made on demand and shared by all the languages of one automaton.

use std::rc::Rc;

use fixedbitset::FixedBitSet;
use rustc_hash::FxHashMap;

use super::automaton::{StateData, Step, Verdict};
use super::cancellation::{EVERYTHING, Menu, Move};

/// What a state or an edge that is extracted takes of the budget: it has yet to be minimised.
const EXTRACTION_COST: usize = 40;

/// A deterministic state is the set of moves that it offers.
pub(super) struct Subsets {
    menu: Menu,
    subsets: Vec<Rc<FixedBitSet>>,
    numbers: FxHashMap<Rc<FixedBitSet>, usize>,
    edges: Vec<Option<Vec<(Step, usize)>>>,
    budget: usize,
    /// The most states that one language may have before it is minimised.
    max_states: usize,
}

impl Subsets {
    pub(super) fn new(menu: Menu, budget: usize, max_states: usize) -> Subsets {
        Subsets {
            menu,
            subsets: Vec::new(),
            numbers: FxHashMap::default(),
            edges: Vec::new(),
            budget,
            max_states,
        }
    }

    /// The subset in which runs from `state` begin.
    pub(super) fn start(&mut self, state: usize) -> usize {
        self.number(self.menu.offers[state].clone())
    }

    /// The deterministic automaton of the words that lead from the subset `start` to `end`; none
    /// once a budget is spent.
    pub(super) fn extract(&mut self, start: usize, end: usize) -> Option<Vec<StateData>> {
        let ending = self
            .menu
            .moves
            .partition_point(|&other| other < Move::End(end));
        let mut order = vec![start];
        let mut numbers = FxHashMap::from_iter([(start, 0)]);
        let mut states = Vec::new();
        while let Some(&subset) = order.get(states.len()) {
            let (verdict, mut edges) = match &self.subsets[subset] {
                moves if moves.contains(EVERYTHING) => (Verdict::Everything, Vec::new()),
                moves if moves.contains(ending) => (Verdict::Accepted, self.edges(subset)?),
                _ => (Verdict::Rejected, self.edges(subset)?),
            };
            for (_, target) in &mut edges {
                *target = *numbers.entry(*target).or_insert_with(|| {
                    order.push(*target);
                    order.len() - 1
                });
            }
            let cost = if verdict == Verdict::Everything {
                0
            } else {
                (1 + edges.len()) * EXTRACTION_COST
            };
            self.budget = self
                .budget
                .checked_sub(cost)
                .filter(|_| order.len() <= self.max_states)?;
            states.push(StateData { verdict, edges });
        }
        Some(states)
    }

    fn edges(&mut self, subset: usize) -> Option<Vec<(Step, usize)>> {
        if self.edges[subset].is_none() {
            let offered = self.subsets[subset]
                .ones()
                .map(|number| self.menu.moves[number]);
            let steps: Vec<(Step, usize)> = offered
                .filter_map(|offered| match offered {
                    Move::Step(step, target) => Some((step, target)),
                    Move::Everything | Move::End(_) => None,
                })
                .collect();
            self.budget = self.budget.checked_sub(steps.len() * self.menu.cost())?;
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
        let mut offers = FixedBitSet::with_capacity(self.menu.moves.len());
        moves
            .iter()
            .for_each(|&(_, target)| offers.union_with(&self.menu.offers[target]));
        if !moves[0].0.is_forward() {
            let is_forward = |offered: &Move| matches!(offered, Move::Step(Step::Forward(_), _));
            let forward_count = self.menu.moves[1..].partition_point(is_forward);
            offers.remove_range(1..1 + forward_count);
        }
        self.number(offers)
    }

    fn number(&mut self, mut offers: FixedBitSet) -> usize {
        if offers.contains(EVERYTHING) {
            offers.remove_range(1..);
        }
        *self
            .numbers
            .entry(Rc::new(offers))
            .or_insert_with_key(|subset| {
                self.subsets.push(subset.clone());
                self.edges.push(None);
                self.subsets.len() - 1
            })
    }
}
