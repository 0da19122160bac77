//! Minimal deterministic automata, in a canonical form: equal languages have equal automata.

use hrac_ir::Label;
use rustc_hash::FxHashMap;

/// One letter of a path.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Step {
    /// From an object to what its field holds.
    Forward(Label),
    /// From what a field holds to the object that has the field.
    Backward(Label),
}

impl Step {
    /// The field that the step crosses.
    pub fn label(self) -> Label {
        let (Step::Forward(label) | Step::Backward(label)) = self;
        label
    }

    pub(crate) fn is_forward(self) -> bool {
        matches!(self, Step::Forward(_))
    }

    pub(crate) fn reversed(self) -> Step {
        match self {
            Step::Forward(label) => Step::Backward(label),
            Step::Backward(label) => Step::Forward(label),
        }
    }
}

/// What a state says of the word that has led to it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Verdict {
    Rejected,
    Accepted,
    /// The word is accepted however it goes on. Such a state has no edges.
    Everything,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct StateData {
    pub(crate) verdict: Verdict,
    /// In the order of their steps.
    pub(crate) edges: Vec<(Step, usize)>,
}

/// Drops the states from which nothing is accepted. State 0 is the start; it may go too.
pub(super) fn trim(states: &mut Vec<StateData>) {
    let mut useful: Vec<bool> = (states.iter())
        .map(|state| state.verdict != Verdict::Rejected)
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

/// The canonical form of a trimmed automaton: Moore's refinement, then breadth-first numbering.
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
            verdict: states[next].verdict,
            edges: edges.collect(),
        });
    }
    minimal
}

fn equivalence_classes(states: &[StateData]) -> Vec<usize> {
    let mut classes = refine(states.iter().map(|state| {
        let steps: Vec<Step> = state.edges.iter().map(|&(step, _)| step).collect();
        (state.verdict, steps)
    }));
    loop {
        let finer = refine(states.iter().zip(&classes).map(|(state, &class)| {
            let targets = state.edges.iter().map(|&(_, target)| classes[target]);
            (class, targets.collect::<smallvec::SmallVec<[usize; 4]>>())
        }));
        if finer == classes {
            return classes;
        }
        classes = finer;
    }
}

/// Numbers equal keys alike, in order of appearance.
fn refine<Key: Eq + std::hash::Hash>(keys: impl Iterator<Item = Key>) -> Vec<usize> {
    let mut numbers = FxHashMap::default();
    keys.map(|key| {
        let next = numbers.len();
        *numbers.entry(key).or_insert(next)
    })
    .collect()
}
