//! One deterministic automaton for all liveness sets, as the marker needs it. It is built on demand.
//!
//! In a refined set, several steps may cross one link, and a test may come first. Here a link has
//! one successor, and the discriminant of an object chooses among states that make no further test.

use std::collections::{BTreeMap, BTreeSet};
use std::rc::Rc;

use cranelift_entity::{PrimaryMap, SecondaryMap, entity_impl};
use hrac_ir::{Constant, Label, Module};
use rustc_hash::FxHashMap;

use crate::Budgets;
use crate::analysis::{Conditions, Discriminants, Field};
use crate::automata::{Discriminant, Letter, Paths, Slots, StateRef, Step, Test};
use crate::manager::{Context, Cutoff, Cutoffs};

/// How many searches of one list are followed to their ends. Each subset of them takes a state.
const MAX_SEARCHES: usize = 4;

pub(crate) struct MarkingAutomaton {
    conditions: Rc<Conditions>,
    sets: PrimaryMap<Node, Paths>,
    numbers: FxHashMap<Paths, Node>,
    rows: SecondaryMap<Node, Option<Rc<Row>>>,
    budgets: Budgets,
    cutoffs: Cutoffs,
}

/// A state: what is live of one object.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) struct Node(u32);
entity_impl!(Node);

impl Node {
    pub(crate) const EVERYTHING: Node = Node(0);
}

/// The transitions of a state. That of everything lists none.
#[derive(Default)]
pub(crate) struct Row {
    /// The links that may be live, whatever the discriminant or the index, in order.
    pub(crate) links: Vec<(Label, Node)>,
    /// The live slots of a vector, in order, unless all are alike.
    pub(crate) slots: Vec<(Slots, Node)>,
    pub(crate) switch: Option<Switch>,
}

impl Row {
    pub(crate) fn link(&self, label: Label) -> Option<Node> {
        let found = self.links.binary_search_by_key(&label, |&(label, _)| label);
        found.ok().map(|index| self.links[index].1)
    }
}

/// The state of an object for each value of its discriminant.
pub(crate) struct Switch {
    pub(crate) field: Field,
    pub(crate) cases: Vec<(Constant, Node)>,
    pub(crate) otherwise: Node,
}

impl Switch {
    pub(crate) fn targets(&self) -> impl Iterator<Item = Node> {
        self.cases
            .iter()
            .map(|&(_, node)| node)
            .chain([self.otherwise])
    }
}

impl MarkingAutomaton {
    pub(crate) fn new(module: &Module, context: &mut Context) -> MarkingAutomaton {
        MarkingAutomaton {
            conditions: context.analysis(module),
            sets: PrimaryMap::from_iter([Paths::everything()]),
            numbers: FxHashMap::default(),
            rows: SecondaryMap::new(),
            budgets: context.budgets(),
            cutoffs: context.cutoffs(),
        }
    }

    /// The state of `live`. An object is itself kept even if nothing of it is live.
    pub(crate) fn node(&mut self, live: &Paths) -> Node {
        if let Some(&node) = self.numbers.get(live) {
            return node;
        }
        let is_affordable = self.sets.len() < self.budgets.max_refined_marker_states();
        let set = if self.cutoffs.allow(is_affordable, Cutoff::MarkerState) {
            live.clone()
        } else {
            live.plain()
        };
        // Sets that differ only in whether they were widened have one state.
        let set = set.start().map_or_else(Paths::here, StateRef::rest);
        let mut tested = set
            .start()
            .into_iter()
            .flat_map(|start| start.after_tests(None));
        let node = match self.numbers.get(&set) {
            Some(&node) => node,
            None if tested.any(StateRef::is_everything) => Node::EVERYTHING,
            None => self.sets.push(set.clone()),
        };
        self.numbers
            .extend([(set.clone(), node), (live.clone(), node)]);
        node
    }

    pub(crate) fn row(&mut self, node: Node) -> Rc<Row> {
        if let Some(row) = &self.rows[node] {
            return row.clone();
        }
        let live = self.sets[node].clone();
        let start = live.start().expect("no state has the empty set");
        let mut row = self.transitions(&links(start, None));
        row.switch = self.switch(start).filter(|it| !it.cases.is_empty());
        self.rows[node].insert(Rc::new(row)).clone()
    }

    fn transitions(&mut self, links: &[(Letter, Paths)]) -> Row {
        let mut fields = BTreeMap::<Label, Paths>::new();
        for (letter, live) in links {
            let known = fields.entry(letter.label()).or_default();
            *known = known.or(live);
        }
        Row {
            links: fields
                .iter()
                .map(|(&label, live)| (label, self.node(live)))
                .collect(),
            slots: self.slots(links),
            switch: None,
        }
    }

    /// Cuts the indices at both ends of each step's slots.
    fn slots(&mut self, links: &[(Letter, Paths)]) -> Vec<(Slots, Node)> {
        let is_element = |(letter, _): &&(Letter, Paths)| letter.label() == Label::ELEMENT;
        let elements = Vec::from_iter(links.iter().filter(is_element));
        let ends =
            |(it, _): &&(Letter, Paths)| [Some(it.slots.first), it.slots.last.checked_add(1)];
        let cuts = elements.iter().flat_map(ends);
        let mut cuts = Vec::from_iter(cuts.flatten());
        cuts.sort_unstable();
        cuts.dedup();
        let mut live_after = vec![Paths::none(); cuts.len()];
        for (letter, live) in elements {
            let start = cuts.partition_point(|&cut| cut < letter.slots.first);
            let end = cuts.partition_point(|&cut| cut <= letter.slots.last);
            for known in &mut live_after[start..end] {
                *known = known.or(live);
            }
        }
        let mut parts = Vec::<(Slots, Node)>::new();
        for (index, (&first, live)) in cuts.iter().zip(live_after).enumerate() {
            let last = cuts.get(index + 1).map_or(Slots::MAX, |next| next - 1);
            let slots = Slots { first, last };
            if live.is_empty() {
                continue;
            }
            let node = self.node(&live);
            match parts.last_mut() {
                Some((before, same)) if *same == node && before.last + 1 == first => {
                    before.last = last
                }
                _ => parts.push((slots, node)),
            }
        }
        parts.retain(|&(slots, _)| slots != Slots::ALL);
        parts
    }

    /// The choice by the first field that `start` tests, of the object's own if it can be. Tests of
    /// other fields count as passed.
    fn switch(&mut self, start: StateRef) -> Option<Switch> {
        let edges = start
            .after_tests(None)
            .into_iter()
            .flat_map(StateRef::edges);
        let tests = Vec::from_iter(edges.filter_map(|(step, _)| match step {
            Step::Test(test) => Some(test),
            Step::Forward(_) | Step::Backward(..) => None,
        }));
        let &Test {
            field, is_minor, ..
        } = tests.iter().min_by_key(|it| it.is_minor)?;
        let values = tests
            .iter()
            .filter(|it| it.field == field)
            .flat_map(|it| it.values());
        let listed = BTreeSet::from_iter(values.map(|value| Discriminant { field, value }));
        if is_minor && listed.len() > MAX_SEARCHES {
            return None;
        }
        let conditions = self.conditions.clone();
        let mut given = |discriminant: Discriminant| {
            let links = links(start, Some(discriminant));
            let paths = links
                .iter()
                .map(|(letter, live)| Paths::step(Step::Forward(*letter)).then(live));
            self.node(&paths.fold(Paths::here(), |all, paths| all.or(&paths)))
        };
        let value = Discriminants::OTHER;
        let otherwise = given(Discriminant { field, value });
        let discriminants = &conditions.discriminants;
        let case = |it| Some((discriminants.constant(it)?, given(it)));
        let cases = listed.into_iter().filter_map(case);
        Some(Switch {
            cases: cases.filter(|&(_, node)| node != otherwise).collect(),
            field: discriminants.field(field),
            otherwise,
        })
    }
}

/// The live links of an object with `discriminant`, and what is live beyond each.
fn links(start: StateRef, discriminant: Option<Discriminant>) -> Vec<(Letter, Paths)> {
    let edges = start
        .after_tests(discriminant)
        .into_iter()
        .flat_map(StateRef::edges);
    let links = edges.filter_map(|(step, next)| Some((step.letter()?, next.rest())));
    links.collect()
}
