//! Regular sets of access paths.
//!
//! A word is *reduced* when it takes all its forward steps before its backward ones. Going back
//! over a link and then forward over the same one cancels; forward over another leads nowhere.
//! Every set holds reduced words only, as a minimal automaton. One that would need too many states
//! is widened to a larger and simpler set, which is always safe.
//!
//! The operations on sets widen at the default [`Budgets`], unless a solver has had greater ones. An
//! analysis holds its results to its own budgets with [`Paths::within`].

mod cache;
mod cancellation;
mod describe;
mod dfa;
mod grammar;
mod nfa;
mod recursion;
mod step;
mod subsets;
#[cfg(test)]
mod tests;
mod widening;

use std::hash::{BuildHasher, Hash, Hasher};
use std::rc::Rc;

use cache::{Operation, memoised};
pub(crate) use describe::dot_label;
use dfa::{Acceptance, StateData};
pub use grammar::Production;
pub(crate) use grammar::guarded;
pub use grammar::{Equations, PathSolver};
use nfa::Nfa;
use smallvec::{SmallVec, smallvec};
pub(crate) use step::{Discriminant, Letter, Slots, Step, Test};
use subsets::Wanted;

use crate::Budgets;

/// A regular set of paths through the heap. Equal sets compare equal, and cloning is cheap.
#[derive(Clone, Debug)]
pub struct Paths(Rc<Language>);

#[derive(Debug, PartialEq, Eq)]
struct Language {
    hash: u64,
    widened: bool,
    /// Whether some step is not plain.
    refined: bool,
    /// State 0 is the start. The empty set has no states.
    states: Vec<StateData>,
}

/// Which words of a language are wanted.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Form {
    /// All reduced words. Summaries and sharing need their backward steps until they are composed.
    Bipaths,
    /// The forward words and their prefixes: the form of a final liveness set.
    Forward,
}

impl Paths {
    /// No path at all: the liveness of a dead value.
    pub fn none() -> Paths {
        cache::common(|common| &common.none)
    }

    /// The empty path alone: an object, but none of its links.
    pub fn here() -> Paths {
        cache::common(|common| &common.here)
    }

    /// Every path.
    pub fn everything() -> Paths {
        cache::common(|common| &common.everything)
    }

    /// The path of one step.
    pub(crate) fn step(step: Step) -> Paths {
        memoised(Operation::Step(step), || {
            let state = |acceptance, edges| StateData { acceptance, edges };
            let start = state(Acceptance::Rejected, vec![(step, 1)]);
            let end = state(Acceptance::Accepted, Vec::new());
            cache::interned(Paths::from_states(vec![start, end], false))
        })
    }

    /// The union.
    pub fn or(&self, other: &Paths) -> Paths {
        if self == other || other.is_empty() || self.is_everything() {
            return self.clone();
        } else if self.is_empty() || other.is_everything() {
            return other.clone();
        }
        memoised(Operation::Or(self.clone(), other.clone()), || {
            let (mut nfa, (start, end)) = Nfa::of(self);
            nfa.embed(start, other, end);
            nfa.language(start, end, Form::Bipaths)
        })
    }

    /// Each of these paths followed by each of the others, reduced.
    pub fn then(&self, other: &Paths) -> Paths {
        if self.is_empty() || other.is_here() {
            return self.clone();
        } else if other.is_empty() || self.is_here() {
            return other.clone();
        }
        memoised(Operation::Then(self.clone(), other.clone()), || {
            let mut nfa = Nfa::new();
            let [start, middle, end] = [(); 3].map(|()| nfa.add_state());
            nfa.embed(start, self, middle);
            nfa.embed(middle, other, end);
            nfa.language(start, end, Form::Bipaths)
        })
    }

    /// Any number of these paths in a row, reduced.
    pub fn repeated(&self) -> Paths {
        memoised(Operation::Repeated(self.clone()), || {
            let mut nfa = Nfa::new();
            let state = nfa.add_state();
            nfa.embed(state, self, state);
            nfa.language(state, state, Form::Bipaths)
        })
    }

    /// Whether the set has no path.
    pub fn is_empty(&self) -> bool {
        self.states().is_empty()
    }

    /// Whether the set has every path.
    pub fn is_everything(&self) -> bool {
        self.start().is_some_and(StateRef::is_everything)
    }

    /// Whether some of the set is there only because an analysis spent its budget.
    pub fn is_widened(&self) -> bool {
        self.0.widened
    }

    pub(crate) fn contains_word(&self, word: impl IntoIterator<Item = Step>) -> bool {
        let end = self
            .start()
            .and_then(|start| word.into_iter().try_fold(start, StateRef::after));
        end.is_some_and(StateRef::accepts)
    }

    /// Everything, for want of a better answer within the budget.
    pub(crate) fn widened() -> Paths {
        cache::common(|common| &common.widened)
    }

    /// The set, widened if it has more states than `budgets` allow.
    pub(crate) fn within(&self, budgets: Budgets) -> Paths {
        self.widened_to(budgets.max_automaton_states())
    }

    fn widened_to(&self, max_states: usize) -> Paths {
        if self.states().len() <= max_states {
            return self.clone();
        }
        memoised(Operation::Widened(self.clone(), max_states), || {
            let (nfa, ends) = Nfa::of(self);
            let usual = Wanted::within(cache::budgets(), Form::Bipaths);
            nfa.languages(
                vec![ends],
                Wanted {
                    max_states,
                    ..usual
                },
            )
            .remove(0)
        })
    }

    /// The least set of plain steps that includes this one.
    pub(crate) fn plain(&self) -> Paths {
        if !self.0.refined {
            return self.clone();
        }
        memoised(Operation::Plain(self.clone()), || {
            let (mut nfa, (start, end)) = Nfa::of(self);
            nfa.map_steps(Step::plain);
            nfa.language(start, end, Form::Bipaths)
        })
    }

    /// The same paths, made plain, and walked from their ends to their starts.
    pub(crate) fn reversed(&self) -> Paths {
        if self.0.refined {
            return self.plain().reversed();
        }
        memoised(Operation::Reversed(self.clone()), || {
            let mut nfa = Nfa::new();
            nfa.widened = self.is_widened();
            let copies: Vec<usize> = self.states().iter().map(|_| nfa.add_state()).collect();
            let start = nfa.add_state();
            for (state, &copy) in self.states().iter().zip(&copies) {
                match state.acceptance {
                    Acceptance::Everything if self.is_widened() => return Paths::widened(),
                    Acceptance::Everything => return Paths::everything(),
                    Acceptance::Accepted => nfa.add_empty_edge(start, copy),
                    Acceptance::Rejected => {}
                }
                for &(step, target) in &state.edges {
                    nfa.add_edge(copies[target], step.reversed(), copy);
                }
            }
            let end = copies.first();
            end.map_or_else(Paths::none, |&end| nfa.language(start, end, Form::Bipaths))
        })
    }

    /// The set in the given form.
    pub(crate) fn in_form(&self, form: Form) -> Paths {
        let is_final = |state: &StateData| {
            state.acceptance != Acceptance::Rejected
                && state
                    .edges
                    .iter()
                    .all(|(step, _)| matches!(step, Step::Forward(_)))
        };
        if form == Form::Bipaths || self.states().iter().all(is_final) {
            return self.clone();
        }
        memoised(Operation::Forward(self.clone()), || {
            let (nfa, (start, end)) = Nfa::of(self);
            nfa.language(start, end, Form::Forward)
        })
    }

    /// The start of the automaton, unless the set is empty.
    pub(crate) fn start(&self) -> Option<StateRef<'_>> {
        (!self.is_empty()).then(|| self.state_ref(0))
    }

    pub(crate) fn state_refs(&self) -> impl Iterator<Item = StateRef<'_>> {
        (0..self.states().len()).map(|index| self.state_ref(index))
    }

    fn state_ref(&self, index: usize) -> StateRef<'_> {
        StateRef {
            states: self.states(),
            index,
        }
    }

    fn is_here(&self) -> bool {
        matches!(self.states(), [only] if only.acceptance == Acceptance::Accepted && only.edges.is_empty())
    }

    fn states(&self) -> &[StateData] {
        &self.0.states
    }

    /// Wraps a canonical automaton.
    fn from_states(states: Vec<StateData>, widened: bool) -> Paths {
        let mut edges = states.iter().flat_map(|state| &state.edges);
        Paths(Rc::new(Language {
            hash: rustc_hash::FxBuildHasher.hash_one(&states),
            widened: widened && !states.is_empty(),
            refined: edges.any(|&(step, _)| step.plain() != Some(step)),
            states,
        }))
    }
}

impl PartialEq for Paths {
    fn eq(&self, other: &Paths) -> bool {
        Rc::ptr_eq(&self.0, &other.0) || self.0 == other.0
    }
}

impl Eq for Paths {}

impl Hash for Paths {
    fn hash<H: Hasher>(&self, hasher: &mut H) {
        hasher.write_u64(self.0.hash);
    }
}

impl Default for Paths {
    fn default() -> Paths {
        Paths::none()
    }
}

/// A state of a set's automaton: what is left of the set after some steps. It is never empty.
#[derive(Clone, Copy)]
pub(crate) struct StateRef<'a> {
    states: &'a [StateData],
    /// Tells it from the other states of its automaton.
    pub(crate) index: usize,
}

/// States are equal only within one copy of an automaton.
impl PartialEq for StateRef<'_> {
    fn eq(&self, other: &Self) -> bool {
        std::ptr::eq(self.states, other.states) && self.index == other.index
    }
}

impl Eq for StateRef<'_> {}

impl Hash for StateRef<'_> {
    fn hash<H: Hasher>(&self, hasher: &mut H) {
        (self.states.as_ptr(), self.index).hash(hasher);
    }
}

impl<'a> StateRef<'a> {
    pub(crate) fn accepts(self) -> bool {
        self.states[self.index].acceptance != Acceptance::Rejected
    }

    pub(crate) fn is_everything(self) -> bool {
        self.states[self.index].acceptance == Acceptance::Everything
    }

    /// Where this very step leads. In a refined set, other steps may cross the same link.
    pub(crate) fn after(self, step: Step) -> Option<StateRef<'a>> {
        if self.is_everything() {
            return Some(self);
        }
        let edges = &self.states[self.index].edges;
        let found = edges.binary_search_by_key(&step, |&(step, _)| step).ok()?;
        let index = edges[found].1;
        Some(StateRef { index, ..self })
    }

    /// This state, and those that an object with `discriminant` may get to by tests.
    pub(crate) fn after_tests(
        self,
        discriminant: Option<Discriminant>,
    ) -> SmallVec<[StateRef<'a>; 2]> {
        let mut found: SmallVec<[StateRef; 2]> = smallvec![self];
        let mut next = 0;
        while let Some(&state) = found.get(next) {
            for (step, onward) in state.edges() {
                let Step::Test(test) = step else { break };
                if test.may_pass(discriminant) && found.iter().all(|it| it.index != onward.index) {
                    found.push(onward);
                }
            }
            next += 1;
        }
        found
    }

    /// Every state that crossing one of the links `letter` may lead to.
    pub(crate) fn crossing(self, letter: Letter) -> impl Iterator<Item = StateRef<'a>> {
        self.after_tests(None).into_iter().flat_map(move |state| {
            let crosses = move |step| matches!(step, Step::Forward(on) if on.overlaps(letter));
            let onward = state.edges().filter(move |&(step, _)| crosses(step));
            let everything = state.is_everything().then_some(state);
            onward.map(|(_, next)| next).chain(everything)
        })
    }

    /// What is left of the set, as a set of its own.
    pub(crate) fn rest(self) -> Paths {
        let states = dfa::minimise(self.states, self.index);
        cache::interned(Paths::from_states(states, false))
    }

    /// The steps that lead on. The place of everything lists none.
    pub(crate) fn edges(self) -> impl Iterator<Item = (Step, StateRef<'a>)> {
        let edges = self.states[self.index].edges.iter();
        edges.map(move |&(step, index)| (step, StateRef { index, ..self }))
    }
}
