//! The automaton that guides marking, and the marks that stand for sets of its states.
//!
//! An object can be reached in several states, and must be followed in each. Its mark names the set
//! of states that it has been followed in. The sets are numbered as they turn up. When the numbers
//! run out, everything that the object reaches is kept.

use std::collections::{BTreeMap, BTreeSet};

use crate::abi::{Program, Transition};
use crate::heap::marks;

/// The state in which every path is live.
pub(super) const EVERYTHING: u32 = crate::abi::Root::EVERYTHING;
/// Where a dead link leads.
pub(super) const DEAD: u32 = u32::MAX;

/// The mark of the first set.
const FIRST_SET_MARK: u8 = marks::OLD + 1;
/// How often one object may be followed before it is cheaper to keep all that it reaches.
const MAX_SET_SIZE: usize = 12;
/// How many pairs of states one test of inclusion may compare.
const MAX_INCLUSION_PAIRS: usize = 256;

pub(super) struct Automaton {
    program: &'static Program,
    rows: Vec<Row>,
    /// The states of each mark, from [`FIRST_SET_MARK`], in order.
    sets: Vec<Vec<u32>>,
    joins: BTreeMap<(u8, u32), u8>,
}

/// What the marker needs of a state for most objects.
#[derive(Clone, Copy)]
pub(super) struct Row {
    pub(super) car: u32,
    pub(super) cdr: u32,
    pub(super) element: u32,
    /// The mark for the set of this state alone, or clear if it has none yet.
    singleton: u8,
    /// A mark that was joined with this state lately, and the result.
    recent: (u8, u8),
}

impl Automaton {
    pub(super) fn new(program: &'static Program) -> Automaton {
        Automaton {
            program,
            rows: Vec::new(),
            sets: Vec::new(),
            joins: BTreeMap::new(),
        }
    }

    /// Gets ready for a collection. It forgets the sets if they use up a quarter of the marks.
    pub(super) fn prepare(&mut self) {
        if !self.rows.is_empty() && self.sets.len() < 64 {
            return;
        }
        let states = 0..self.program.states.length as u32;
        let rows = states.map(|state| Row {
            car: self.step(state, Transition::CAR),
            cdr: self.step(state, Transition::CDR),
            element: self.step(state, Transition::ELEMENT),
            singleton: marks::CLEAR,
            recent: (marks::OLD, marks::OLD),
        });
        self.rows = rows.collect();
        self.sets.clear();
        self.joins.clear();
    }

    #[inline]
    pub(super) fn row(&self, state: u32) -> &Row {
        &self.rows[state as usize]
    }

    /// The live links of a state, from the one labelled `first`.
    #[inline]
    pub(super) fn transitions_from(&self, state: u32, first: u32) -> &'static [Transition] {
        let all = &self.program.transitions[self.program.states.all()[state as usize]];
        &all[all.partition_point(|transition| transition.label < first)..]
    }

    fn step(&self, state: u32, label: u32) -> u32 {
        match self.transitions_from(state, label).first() {
            Some(transition) if transition.label == label => transition.state,
            _ => DEAD,
        }
    }

    /// The mark of an object that had `mark` and is now reached in `state`. It is `mark` again if
    /// that adds nothing, and [`marks::OLD`] if all that the object reaches is to be kept.
    #[inline]
    pub(super) fn join(&mut self, mark: u8, state: u32) -> u8 {
        let row = self.row(state);
        if row.singleton != marks::CLEAR && (mark == marks::CLEAR || mark == row.singleton) {
            row.singleton
        } else if mark == row.recent.0 {
            row.recent.1
        } else {
            self.join_slowly(mark, state)
        }
    }

    #[cold]
    fn join_slowly(&mut self, mark: u8, state: u32) -> u8 {
        let joined = match self.joins.get(&(mark, state)) {
            Some(&joined) => joined,
            None => self.add_state(mark, state),
        };
        self.joins.insert((mark, state), joined);
        let row = &mut self.rows[state as usize];
        match mark {
            marks::CLEAR => row.singleton = joined,
            _ => row.recent = (mark, joined),
        }
        joined
    }

    fn add_state(&mut self, mark: u8, state: u32) -> u8 {
        let mut set = match mark {
            marks::CLEAR => Vec::new(),
            marks::OLD => return mark,
            _ => self.sets[usize::from(mark - FIRST_SET_MARK)].clone(),
        };
        if set.iter().any(|&seen| self.includes(seen, state)) {
            return mark;
        }
        set.retain(|&seen| !self.includes(state, seen));
        set.insert(set.partition_point(|&seen| seen < state), state);
        let known = self.sets.iter().position(|other| *other == set);
        let number = known.unwrap_or(self.sets.len()) + usize::from(FIRST_SET_MARK);
        match u8::try_from(number) {
            Ok(joined) if set.len() <= MAX_SET_SIZE => {
                self.sets.extend(known.is_none().then_some(set));
                joined
            }
            _ => marks::OLD,
        }
    }

    /// Whether every path that is live in `small` is known to be live in `large`.
    fn includes(&self, large: u32, small: u32) -> bool {
        let mut assumed = BTreeSet::new();
        let mut pending = vec![(large, small)];
        while let Some((large, small)) = pending.pop() {
            if large == small || large == EVERYTHING || !assumed.insert((large, small)) {
                continue;
            }
            if large == DEAD || small == EVERYTHING || assumed.len() > MAX_INCLUSION_PAIRS {
                return false;
            }
            let links = self.transitions_from(small, 0).iter();
            pending.extend(links.map(|link| (self.step(large, link.label), link.state)));
        }
        true
    }
}
