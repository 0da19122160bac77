//! The paper's Algorithm 1, which cancels backward steps.
//!
//! Wherever a backward step can be followed at once by the forward step with its label, an empty
//! edge bypasses the two. Afterwards each reduced word is spelled by some run, so runs that go
//! forward after going back can be ignored.

use std::collections::VecDeque;

use fixedbitset::FixedBitSet;
use rustc_hash::FxHashMap;

use super::Form;
use super::dfa::Step;
use super::nfa::Nfa;

/// Something that a run can do next.
#[derive(Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(super) enum Move {
    /// Accept whatever follows. It sorts first.
    Everything,
    /// Take a step to a state.
    Step(Step, usize),
    /// Stop in a state that ends a language.
    End(usize),
}

/// The number of [`Move::Everything`].
pub(super) const EVERYTHING: usize = 0;

/// The ε-closure of each state: the moves that it can make, itself or over empty edges and bypasses.
pub(super) struct Closure {
    /// In order.
    pub(super) moves: Vec<Move>,
    /// A set that has [`Move::Everything`] may lack others.
    pub(super) moves_of: Vec<FixedBitSet>,
}

impl Closure {
    /// Gives none if that would take more than `budget`, which counts words of bits.
    pub(super) fn new(
        nfa: &Nfa,
        ends: &[usize],
        form: Form,
        budget: &mut usize,
    ) -> Option<Closure> {
        let steps = nfa
            .edges
            .iter()
            .filter(|(_, step, _)| form == Form::Bipaths || step.is_forward());
        let own: Vec<(usize, Move)> = steps
            .map(|&(from, step, to)| (from, Move::Step(step, to)))
            .chain(ends.iter().map(|&end| (end, Move::End(end))))
            .chain([(Nfa::EVERYTHING, Move::Everything)])
            .collect();
        let mut moves: Vec<Move> = own.iter().map(|&(_, next)| next).collect();
        moves.sort_unstable();
        moves.dedup();
        *budget = budget.checked_sub(nfa.state_count * words(moves.len()))?;
        let mut moves_of = vec![FixedBitSet::with_capacity(moves.len()); nfa.state_count];
        for (state, next) in own {
            moves_of[state].insert(moves.partition_point(|&other| other < next));
        }
        let mut closure = Closure { moves, moves_of };
        closure.saturate(nfa, budget)?;
        Some(closure)
    }

    /// The numbers of the moves that take `step`.
    pub(super) fn taking(&self, step: Step) -> std::ops::Range<usize> {
        let before = |target| {
            self.moves
                .partition_point(|&other| other < Move::Step(step, target))
        };
        before(0)..before(usize::MAX)
    }

    /// What one union of two sets takes of a budget.
    pub(super) fn cost(&self) -> usize {
        words(self.moves.len())
    }

    fn saturate(&mut self, nfa: &Nfa, budget: &mut usize) -> Option<()> {
        // For each state, those whose closure includes its own.
        let mut dependents = vec![Vec::new(); nfa.state_count];
        nfa.empty_edges
            .iter()
            .for_each(|&(from, to)| dependents[to].push(from));
        // For each state, the backward steps that lead to it, with the moves they have cancelled.
        let mut arrivals = FxHashMap::<usize, Vec<_>>::default();
        for &(from, step, to) in nfa.edges.iter().filter(|(_, step, _)| !step.is_forward()) {
            let undoing = self.taking(step.reversed());
            let done = FixedBitSet::with_capacity(undoing.len());
            arrivals.entry(to).or_default().push((from, undoing, done));
        }
        let mut queue = Queue::new(
            (0..nfa.state_count)
                .rev()
                .filter(|&state| !self.moves_of[state].is_clear()),
        );
        while let Some(state) = queue.pop() {
            let mut inclusions: Vec<(usize, usize)> = dependents[state]
                .iter()
                .map(|&dependent| (dependent, state))
                .collect();
            for (from, undoing, done) in arrivals.get_mut(&state).into_iter().flatten() {
                if self.moves_of[state].contains(EVERYTHING) {
                    inclusions.push((*from, Nfa::EVERYTHING));
                    continue;
                }
                *budget = budget.checked_sub(undoing.len() / 4)?;
                for number in undoing
                    .clone()
                    .filter(|&number| self.moves_of[state].contains(number))
                {
                    if let (false, Move::Step(_, to)) =
                        (done.put(number - undoing.start), self.moves[number])
                    {
                        dependents[to].push(*from);
                        inclusions.push((*from, to));
                    }
                }
            }
            *budget = budget.checked_sub(inclusions.len() * self.cost())?;
            for (dependent, from) in inclusions {
                if let Ok([target, source]) = self.moves_of.get_disjoint_mut([dependent, from])
                    && !target.contains(EVERYTHING)
                    && !source.is_subset(target)
                {
                    target.union_with(source);
                    queue.push(dependent);
                }
            }
        }
        Some(())
    }
}

/// The size of a set of bits, with an allowance for reaching it.
fn words(bits: usize) -> usize {
    4 + bits / 64
}

/// First in, first out, with each state in it at most once.
struct Queue(VecDeque<usize>, FixedBitSet);

impl Queue {
    fn new(states: impl Iterator<Item = usize>) -> Queue {
        let mut queue = Queue(VecDeque::new(), FixedBitSet::new());
        states.for_each(|state| queue.push(state));
        queue
    }

    fn push(&mut self, state: usize) {
        self.1.grow(state + 1);
        if !self.1.put(state) {
            self.0.push_back(state);
        }
    }

    fn pop(&mut self) -> Option<usize> {
        self.0.pop_front().inspect(|&state| self.1.remove(state))
    }
}
