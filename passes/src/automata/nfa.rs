//! Nondeterministic automata, in which languages are put together.

use petgraph::algo::kosaraju_scc;
use petgraph::graph::DiGraph;
use smallvec::SmallVec;

use super::Paths;
use super::dfa::Acceptance;
use super::step::Step;

/// The states between which the words of one language lead.
pub(super) type Ends = (usize, usize);

#[derive(Clone)]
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

    /// An automaton in which `paths` lead from the first of two states to the second.
    pub(super) fn of(paths: &Paths) -> (Nfa, Ends) {
        let mut nfa = Nfa::new();
        let [start, end] = [nfa.add_state(), nfa.add_state()];
        nfa.embed(start, paths, end);
        (nfa, (start, end))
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

    /// Replaces the step of each edge. An edge that is left without one becomes empty.
    pub(super) fn map_steps(&mut self, map: impl Fn(Step) -> Option<Step>) {
        for (from, step, to) in std::mem::take(&mut self.edges) {
            match map(step) {
                Some(step) => self.add_edge(from, step, to),
                None => self.add_empty_edge(from, to),
            }
        }
    }

    /// Merges the states of each cycle of empty edges, which changes no language, and renumbers `ends`.
    pub(super) fn merge_empty_cycles(&mut self, ends: &mut [Ends]) {
        let mut graph = DiGraph::<(), (), usize>::default();
        (0..self.state_count).for_each(|_| _ = graph.add_node(()));
        graph.extend_with_edges(&self.empty_edges);
        let mut numbers = vec![Nfa::EVERYTHING; self.state_count];
        self.state_count = 1;
        for cycle in kosaraju_scc(&graph) {
            if cycle[0].index() != Nfa::EVERYTHING {
                let merged = self.add_state();
                cycle.iter().for_each(|it| numbers[it.index()] = merged);
            }
        }
        let labelled = self.edges.iter_mut().map(|(from, _, to)| [from, to]);
        let pairs = self.empty_edges.iter_mut().chain(ends);
        for state in labelled.chain(pairs.map(|(from, to)| [from, to])).flatten() {
            *state = numbers[*state];
        }
        self.empty_edges.retain(|(from, to)| from != to);
        self.empty_edges.sort_unstable();
        self.empty_edges.dedup();
        self.edges.sort_unstable();
        self.edges.dedup();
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
