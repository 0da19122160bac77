//! The paper's Algorithm 1, which cancels backward steps.
//!
//! Wherever a backward step can be followed at once by a forward step over the same link, an empty
//! edge bypasses the two. Tests between them are passed over, unless the backward step knows a
//! discriminant that fails. Afterwards each reduced word is spelled by some run, so runs that go
//! forward after going back can be ignored.

use std::collections::VecDeque;
use std::ops::Range;

use fixedbitset::FixedBitSet;
use rustc_hash::FxHashSet;

use super::Form;
use super::nfa::Nfa;
use super::step::{Discriminant, Letter, Step};
use crate::dataflow::reach;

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
    /// The numbers of the moves that test, and of those that go forward.
    tests: Range<usize>,
    forward: Range<usize>,
}

/// A backward step, by the state that it leaves. It may have been followed by tests.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Arrival {
    from: usize,
    letter: Letter,
    discriminant: Option<Discriminant>,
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
            .filter(|(_, step, _)| form == Form::Bipaths || !step.is_backward());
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
        let end_of = |is_included: fn(Step) -> bool| {
            1 + moves[1..]
                .partition_point(|it| matches!(*it, Move::Step(step, _) if is_included(step)))
        };
        let tests = 1..end_of(|step| step.letter().is_none());
        let forward = tests.end..end_of(|step| !step.is_backward());
        let mut closure = Closure {
            moves,
            moves_of,
            tests,
            forward,
        };
        closure.saturate(nfa, budget)?;
        Some(closure)
    }

    /// Turns the moves that follow a backward step to an object with `discriminant` into those that
    /// a reduced word can make next.
    pub(super) fn keep_backward(
        &self,
        moves: &mut FixedBitSet,
        discriminant: Option<Discriminant>,
    ) {
        let tested = Vec::from_iter(self.passing(moves, discriminant));
        reach::<_, FxHashSet<_>>(tested, |state, next| {
            moves.union_with(&self.moves_of[state]);
            next.extend(self.passing(&self.moves_of[state], discriminant));
        });
        moves.remove_range(self.tests.start..self.forward.end);
    }

    /// Where those of the `moves` lead that are tests which an object with `discriminant` may pass.
    fn passing(
        &self,
        moves: &FixedBitSet,
        discriminant: Option<Discriminant>,
    ) -> impl Iterator<Item = usize> {
        let tests = moves.ones().take_while(|&number| number < self.tests.end);
        tests.filter_map(move |number| match self.moves[number] {
            Move::Step(Step::Test(test), to) if test.may_pass(discriminant) => Some(to),
            _ => None,
        })
    }

    /// The numbers of the moves that go forward over `field`.
    fn crossing(&self, field: u32) -> Range<usize> {
        let before = |field| {
            let is_earlier =
                |it: &Move| matches!(it, Move::Step(Step::Forward(on), _) if on.field < field);
            self.forward.start + self.moves[self.forward.clone()].partition_point(is_earlier)
        };
        before(field)..before(field + 1)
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
        let mut arrivals = vec![Vec::new(); nfa.state_count];
        let mut arrived = FxHashSet::default();
        let backward = nfa.edges.iter().filter_map(|&(from, step, to)| match step {
            Step::Backward(letter, discriminant) => Some((
                Arrival {
                    from,
                    letter,
                    discriminant,
                },
                to,
            )),
            Step::Test(_) | Step::Forward(_) => None,
        });
        let mut arriving = Vec::from_iter(backward);
        let mut queue = Queue::new(
            (0..nfa.state_count)
                .rev()
                .filter(|&state| !self.moves_of[state].is_clear()),
        );
        loop {
            *budget = budget.checked_sub(arriving.len() * self.cost())?;
            for (arrival, to) in arriving.drain(..).filter(|&it| arrived.insert(it)) {
                let undoing = self.crossing(arrival.letter.field);
                let done = FixedBitSet::with_capacity(undoing.len());
                arrivals[to].push((arrival, undoing, done));
                queue.push(to);
            }
            let Some(state) = queue.pop() else {
                return Some(());
            };
            let moves = &self.moves_of[state];
            let mut inclusions: Vec<(usize, usize)> = dependents[state]
                .iter()
                .map(|&dependent| (dependent, state))
                .collect();
            for (arrival, undoing, done) in &mut arrivals[state] {
                if moves.contains(EVERYTHING) {
                    inclusions.push((arrival.from, Nfa::EVERYTHING));
                    continue;
                }
                arriving.extend(
                    self.passing(moves, arrival.discriminant)
                        .map(|to| (*arrival, to)),
                );
                *budget = budget.checked_sub(undoing.len() / 4)?;
                for number in undoing.clone().filter(|&number| moves.contains(number)) {
                    if let Move::Step(Step::Forward(letter), to) = self.moves[number]
                        && !done.put(number - undoing.start)
                        && letter.overlaps(arrival.letter)
                    {
                        dependents[to].push(arrival.from);
                        inclusions.push((arrival.from, to));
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
