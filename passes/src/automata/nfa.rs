//! Nondeterministic automata, in which languages are put together.

use smallvec::SmallVec;

use super::Paths;
use super::dfa::{Acceptance, Step};

pub(super) struct Nfa {
    pub(super) state_count: usize,
    pub(super) edges: Vec<(usize, Step, usize)>,
    pub(super) empty_edges: Vec<(usize, usize)>,
    /// Whether one of the languages in it had been widened.
    pub(super) widened: bool,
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
        let copies: SmallVec<[usize; 8]> = states
            .iter()
            .enumerate()
            .map(|(index, state)| match state.acceptance {
                Acceptance::Everything => Nfa::EVERYTHING,
                _ if state.edges.is_empty() => to,
                _ if index == 0 && !is_reentered => from,
                _ => self.add_state(),
            })
            .collect();
        self.empty_edges.extend(
            copies
                .first()
                .filter(|&&start| start != from)
                .map(|&start| (from, start)),
        );
        for (state, &copy) in states.iter().zip(&copies) {
            if state.acceptance == Acceptance::Accepted && copy != to {
                self.add_empty_edge(copy, to);
            }
            for &(step, target) in &state.edges {
                self.add_edge(copy, step, copies[target]);
            }
        }
    }
}
