//! Minimal deterministic automata, in a canonical form: equal languages have equal automata.

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::step::Step;

/// What a state says of the word that has led to it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Acceptance {
    Rejected,
    Accepted,
    /// The word is accepted however it goes on. Such a state has no edges.
    Everything,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct StateData {
    pub(crate) acceptance: Acceptance,
    /// In the order of their steps.
    pub(crate) edges: Vec<(Step, usize)>,
}

/// Drops the states from which nothing is accepted. State 0 is the start; it may go too.
pub(super) fn trim(states: &mut Vec<StateData>) {
    let mut useful: Vec<bool> = states
        .iter()
        .map(|state| state.acceptance != Acceptance::Rejected)
        .collect();
    let mut changed = true;
    while std::mem::take(&mut changed) {
        for (index, state) in states.iter().enumerate().rev() {
            if !useful[index] && state.edges.iter().any(|&(_, target)| useful[target]) {
                (useful[index], changed) = (true, true);
            }
        }
    }
    for state in states.iter_mut() {
        state.edges.retain(|&(_, target)| useful[target]);
    }
    if useful.first() != Some(&true) {
        states.clear();
    }
}

/// The canonical form of a trimmed automaton: equal states merged, and numbered breadth first.
pub(super) fn minimise(states: &[StateData], start: usize) -> Vec<StateData> {
    let classes = equivalence_classes(states);
    let mut numbers = vec![None; states.len()];
    let mut order = Vec::new();
    let mut number = |state: usize, order: &mut Vec<usize>| {
        *numbers[classes[state]].get_or_insert_with(|| {
            order.push(state);
            order.len() - 1
        })
    };
    if !states.is_empty() {
        number(start, &mut order);
    }
    let mut minimal = Vec::new();
    while let Some(&next) = order.get(minimal.len()) {
        let edges = states[next].edges.iter();
        let edges = edges.map(|&(step, target)| (step, number(target, &mut order)));
        minimal.push(StateData {
            acceptance: states[next].acceptance,
            edges: edges.collect(),
        });
    }
    minimal
}

/// Hopcroft's refinement. A class is split when one step leads only some of it into another class.
fn equivalence_classes(states: &[StateData]) -> Vec<usize> {
    let mut partition = Partition::by_appearance(states);
    if partition.members.len() == states.len() {
        return partition.classes;
    }
    let mut arrivals = vec![SmallVec::<[(Step, usize); 2]>::new(); states.len()];
    for (source, state) in states.iter().enumerate() {
        for &(step, target) in &state.edges {
            arrivals[target].push((step, source));
        }
    }
    // A new class is the smaller part of an old one, so it is enough to visit each number once.
    let mut visited = 0;
    while let Some(members) = partition.members.get(visited) {
        let edges = members.iter().flat_map(|&member| &arrivals[member]);
        let mut edges: Vec<(Step, usize)> = edges.copied().collect();
        edges.sort_unstable();
        for with_one_step in edges.chunk_by(|left, right| left.0 == right.0) {
            partition.set_apart(with_one_step.iter().map(|&(_, source)| source));
        }
        visited += 1;
    }
    partition.classes
}

struct Partition {
    /// The class of each state, and the states of each class.
    classes: Vec<usize>,
    members: Vec<Vec<usize>>,
}

impl Partition {
    /// Puts together the states that have the same acceptance and the same steps.
    fn by_appearance(states: &[StateData]) -> Partition {
        let (mut classes, mut members) = (Vec::new(), Vec::<Vec<usize>>::new());
        let mut numbers = FxHashMap::default();
        for (index, state) in states.iter().enumerate() {
            let steps: SmallVec<[Step; 4]> = state.edges.iter().map(|&(step, _)| step).collect();
            let class = *numbers.entry((state.acceptance, steps)).or_insert_with(|| {
                members.push(Vec::new());
                members.len() - 1
            });
            classes.push(class);
            members[class].push(index);
        }
        Partition { classes, members }
    }

    /// Splits each class that has both some of the `chosen` states and others.
    fn set_apart(&mut self, chosen: impl Iterator<Item = usize>) {
        let mut chosen: SmallVec<[(usize, usize); 8]> =
            chosen.map(|state| (self.classes[state], state)).collect();
        chosen.sort_unstable();
        for part in chosen.chunk_by(|left, right| left.0 == right.0) {
            let class = part[0].0;
            let members = &mut self.members[class];
            if part.len() < members.len() {
                let is_smaller = 2 * part.len() <= members.len();
                let moves =
                    |state: &mut usize| part.binary_search(&(class, *state)).is_ok() == is_smaller;
                let moved: Vec<usize> = members.extract_if(.., moves).collect();
                for &state in &moved {
                    self.classes[state] = self.members.len();
                }
                self.members.push(moved);
            }
        }
    }
}
