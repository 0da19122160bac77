//! Makes a recursive component of a grammar regular, by the approximation of Mohri and Nederhof.
//!
//! Each member gets an entry and an exit. A production leads from its head's entry, through the
//! entry and the exit of each member in it, to its head's exit. What is forgotten is which use of a
//! member an exit should return to, so a component that recurses only on one side stays exact.

use std::cell::RefCell;

use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;

use super::cache::CAPACITY;
use super::nfa::Nfa;
use super::subsets::Wanted;
use super::{Form, Paths};
use crate::Budgets;

/// A component, as transitions between the entries and exits of its members. It does not say what the
/// members stand for, so the same code has the same component wherever and whenever it is met.
#[derive(PartialEq, Eq, Hash)]
pub(super) struct Recursion {
    members: usize,
    form: Form,
    /// A part of the key in the cache, so a solution is reused only under the same budgets.
    budgets: Budgets,
    transitions: Vec<(Endpoint, Paths, Endpoint)>,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Endpoint {
    Entry(usize),
    Exit(usize),
}

/// The components that this thread has solved.
#[derive(Default)]
struct Solved {
    languages: FxHashMap<Recursion, Vec<Paths>>,
    /// Their total size.
    transitions: usize,
}

thread_local! {
    static SOLVED: RefCell<Solved> = RefCell::default();
}

impl Recursion {
    pub(super) fn new(members: usize, form: Form, budgets: Budgets) -> Recursion {
        let transitions = Vec::new();
        Recursion {
            members,
            form,
            budgets,
            transitions,
        }
    }

    /// Adds a production of `head`, which has one of `members` between each two of its `pieces`.
    pub(super) fn add(
        &mut self,
        head: usize,
        pieces: SmallVec<[Paths; 3]>,
        mut members: impl Iterator<Item = usize>,
    ) {
        if pieces.iter().any(Paths::is_empty) {
            return;
        }
        let mut from = Endpoint::Entry(head);
        for piece in pieces {
            let member = members.next();
            self.transitions.push((
                from,
                piece,
                member.map_or(Endpoint::Exit(head), Endpoint::Entry),
            ));
            from = member.map_or(from, Endpoint::Exit);
        }
    }

    /// The solution of each member.
    pub(super) fn languages(mut self) -> Vec<Paths> {
        // A function with thousands of callers has thousands of transitions, and few are different.
        let mut seen = FxHashSet::default();
        self.transitions
            .retain(|transition| seen.insert(transition.clone()));
        SOLVED.with_borrow_mut(|solved| {
            if solved.transitions >= CAPACITY {
                *solved = Solved::default();
            }
            let entry = solved
                .languages
                .entry(self)
                .or_insert_with_key(|component| {
                    solved.transitions += 1 + component.transitions.len();
                    component.solve()
                });
            entry.clone()
        })
    }

    fn solve(&self) -> Vec<Paths> {
        let mut nfa = Nfa::new();
        let only_exit = (self.form == Form::Forward).then(|| nfa.add_state());
        let mut ends = || {
            (
                nfa.add_state(),
                only_exit.unwrap_or_else(|| nfa.add_state()),
            )
        };
        let ends: Vec<(usize, usize)> = (0..self.members).map(|_| ends()).collect();
        let state = |endpoint: Endpoint| match endpoint {
            Endpoint::Entry(member) => ends[member].0,
            Endpoint::Exit(member) => ends[member].1,
        };
        for (from, paths, to) in &self.transitions {
            nfa.embed(state(*from), paths, state(*to));
        }
        nfa.languages(ends, Wanted::within(self.budgets, self.form))
    }
}

/// Limits the states of all large solutions together. Otherwise, in a long chain of recursive
/// functions, each would build on a language of nearly the greatest size.
#[derive(Default)]
pub(super) struct LargeSolutions {
    used: usize,
}

impl LargeSolutions {
    /// Widens the large `languages` if the budget for so many `unknowns` cannot pay for them.
    pub(super) fn allow(
        &mut self,
        mut languages: Vec<Paths>,
        unknowns: usize,
        budgets: Budgets,
    ) -> Vec<Paths> {
        let is_large = |paths: &Paths| paths.states().len() > budgets.max_small_solution_states();
        let large: FxHashSet<&Paths> = languages.iter().filter(|it| is_large(it)).collect();
        let cost: usize = large.iter().map(|paths| paths.states().len()).sum();
        if self.used + cost <= budgets.max_large_solution_states(unknowns) {
            self.used += cost;
        } else {
            for paths in &mut languages {
                *paths = paths.widened_to(budgets.max_small_solution_states());
            }
        }
        languages
    }
}
