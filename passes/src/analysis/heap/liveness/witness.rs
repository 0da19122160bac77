//! Finds the uses that make a path live.
//!
//! The search follows one path through the equations. A load takes a step off its front, and an
//! allocation that holds the value adds one. It ends at a use that needs the object at the path's end.

use std::collections::VecDeque;

use hrac_ir::{Func, Global, Module, Value};
use rustc_hash::FxHashSet;

use super::Liveness;
use super::equations::{Live, Scope};
use crate::analysis::{CallingContext, Use};
use crate::automata::{Equations, Letter, Paths, Production, StateRef, Step};

const MAX_SEARCH_STATES: usize = 20_000;
const MAX_WITNESSES: usize = 64;
const MAX_PATH_LENGTH: usize = 48;
/// How many ways back through one set of bipaths are tried.
const MAX_WAYS_BACK: usize = 16;

/// Where a path starts.
#[derive(Clone)]
pub(crate) enum Origin {
    Global(Global),
    /// A value, of which only these uses are still to come.
    Value(Func, Value, Vec<Use>),
}

/// One use in a chain by which a path may come to be used.
#[derive(Clone, Copy)]
pub(crate) struct TraceStep {
    pub(crate) func: Func,
    pub(crate) usage: Use,
    /// Whether it takes the last step of the path, and so gets hold of the object.
    pub(crate) fetches: bool,
}

/// A production, with the use that it is for, if there is one.
type Alternative = (Option<(Func, Use)>, Production<Live>);

/// A set, and the path that it must have.
struct Goal {
    live: Live,
    path: Vec<Letter>,
    /// The uses that have led here.
    steps: Vec<TraceStep>,
}

impl Liveness {
    /// Some of the shortest chains of uses that may use the object at the end of `path`.
    pub(crate) fn witnesses(
        &self,
        module: &Module,
        origin: &Origin,
        path: &[Letter],
    ) -> Vec<Vec<TraceStep>> {
        let (live, mut only) = match origin {
            Origin::Global(global) => (Live::Global(*global), None),
            Origin::Value(func, value, uses) => {
                let live = Live::Value(CallingContext::any(*func), *value, Scope::Whole);
                (live, Some(&uses[..]))
            }
        };
        let (path, steps) = (path.to_vec(), Vec::new());
        let mut pending = VecDeque::from([Goal { live, path, steps }]);
        let (mut seen, mut found) = (FxHashSet::default(), Vec::new());
        while let Some(goal) = pending.pop_front().filter(|_| found.len() < MAX_WITNESSES) {
            for (usage, production) in self.alternatives(module, goal.live, only.take()) {
                let steps = |path_left: &[Letter]| {
                    let fetches = path_left.is_empty() && !goal.path.is_empty();
                    let step = usage.map(|(func, usage)| TraceStep {
                        func,
                        usage,
                        fetches,
                    });
                    Vec::from_iter(goal.steps.iter().copied().chain(step))
                };
                let (bipaths, Some(&live)) = production.split() else {
                    let is_used = may_contain(&self.evaluate(module, &[production]), &goal.path);
                    found.extend(is_used.then(|| steps(&[])));
                    continue;
                };
                let onward = self.solve(module, live);
                for path in quotients(&bipaths, &goal.path) {
                    let has_room = seen.len() < MAX_SEARCH_STATES && path.len() <= MAX_PATH_LENGTH;
                    if has_room && may_contain(&onward, &path) && seen.insert((live, path.clone()))
                    {
                        let steps = steps(&path);
                        pending.push_back(Goal { live, path, steps });
                    }
                }
            }
        }
        found
    }

    fn alternatives(&self, module: &Module, live: Live, only: Option<&[Use]>) -> Vec<Alternative> {
        let grammar = self.grammar(module);
        let Live::Value(context, value, scope) = live else {
            let productions = grammar.productions(live).into_iter();
            return productions.map(|it| (None, it)).collect();
        };
        let code = grammar.code(context);
        let uses = only.unwrap_or(code.uses(value));
        let of_use = |&usage: &Use| {
            let productions = grammar.demand(context, value, usage, scope).into_iter();
            productions.map(move |production| (Some((code.func, usage)), production))
        };
        uses.iter().flat_map(of_use).collect()
    }
}

/// Whether a liveness set has `path`, for some discriminants of the objects on it.
fn may_contain(live: &Paths, path: &[Letter]) -> bool {
    let start = Vec::from_iter(live.start());
    !path
        .iter()
        .fold(start, |states, &letter| cross(&states, letter))
        .is_empty()
}

fn cross<'a>(states: &[StateRef<'a>], letter: Letter) -> Vec<StateRef<'a>> {
    let mut next = Vec::from_iter(states.iter().flat_map(|state| state.crossing(letter)));
    next.sort_by_key(|state| state.index);
    next.dedup_by_key(|state| state.index);
    next
}

/// The paths that, when they follow one of `bipaths`, reduce to `path`.
fn quotients(bipaths: &Paths, path: &[Letter]) -> Vec<Vec<Letter>> {
    let (mut states, mut found) = (Vec::from_iter(bipaths.start()), Vec::new());
    for taken in 0..=path.len() {
        for way in states.iter().flat_map(|&state| ways_back(state)) {
            let before = way.into_iter().rev();
            found.push(before.chain(path[taken..].iter().copied()).collect());
        }
        if let Some(&letter) = path.get(taken) {
            states = cross(&states, letter);
        }
    }
    found
}

/// The shortest words from `state` that only go backward.
fn ways_back(state: StateRef) -> Vec<Vec<Letter>> {
    let (mut pending, mut found) = (VecDeque::from([(state, Vec::new())]), Vec::new());
    for _ in 0..MAX_WAYS_BACK {
        let Some((state, word)) = pending.pop_front() else {
            break;
        };
        for (step, next) in state
            .edges()
            .filter(|(step, _)| !matches!(step, Step::Forward(_)))
        {
            pending.push_back((next, word.iter().copied().chain(step.letter()).collect()));
        }
        found.extend(state.accepts().then_some(word));
    }
    found
}
