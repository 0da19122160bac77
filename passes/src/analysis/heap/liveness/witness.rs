//! Finds the uses that make a path live.
//!
//! The search follows one path through the equations. A load takes a step off its front, and an
//! allocation that holds the value adds one. It ends at a use that needs the object at the path's end.

use std::cell::LazyCell;
use std::collections::VecDeque;

use hrac_ir::{Behaviour, Func, Global, Module, Value};
use rustc_hash::FxHashSet;

use super::Liveness;
use super::equations::{Live, Scope};
use crate::analysis::{CallingContext, Code, Use};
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

/// A chain of uses by which a path may come to be used.
#[derive(Clone)]
pub(crate) struct Witness {
    pub(crate) steps: Vec<TraceStep>,
    pub(crate) certainty: Certainty,
}

#[derive(Clone, Copy)]
pub(crate) struct TraceStep {
    pub(crate) func: Func,
    pub(crate) usage: Use,
    /// How many links of the path have been crossed by the end of this use.
    pub(crate) crossed: usize,
}

/// Whether a run could follow a chain, from the likeliest.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Certainty {
    /// Nothing speaks against it.
    Feasible,
    /// It goes by a call of a closure that may enter another. That alone is common in real chains.
    Forked,
    /// It goes where the analyses take different calls, or different objects, for one.
    Merged,
    /// It is there only because a budget has been spent.
    Widened,
}

/// A production, with the use that it is for, if there is one.
type Alternative = (Option<(Func, Use)>, Production<Live>);

/// A set, and the path that it must have.
struct Goal {
    live: Live,
    path: Vec<Letter>,
    /// How many links at the end of that are of the path that was asked about.
    uncrossed: usize,
    /// Whether it has been in frames all the way, so that it can return only to the real callers.
    is_on_stack: bool,
    witness: Witness,
}

impl Liveness {
    /// Some of the shortest chains of uses that may use the object at the end of `path`.
    pub(crate) fn witnesses(
        &self,
        module: &Module,
        origin: &Origin,
        path: &[Letter],
    ) -> Vec<Witness> {
        let (live, mut only) = match origin {
            Origin::Global(global) => (Live::Global(*global), None),
            Origin::Value(func, value, uses) => {
                let live = Live::Value(CallingContext::any(*func), *value, Scope::Whole);
                (live, Some(&uses[..]))
            }
        };
        let mut pending = VecDeque::from([Goal {
            live,
            path: path.to_vec(),
            uncrossed: path.len(),
            is_on_stack: only.is_some(),
            witness: Witness {
                steps: Vec::new(),
                certainty: Certainty::Feasible,
            },
        }]);
        let (mut seen, mut found) = (FxHashSet::default(), Vec::new());
        while let Some(goal) = pending.pop_front().filter(|_| found.len() < MAX_WITNESSES) {
            for (usage, production) in self.alternatives(module, goal.live, only.take()) {
                let (bipaths, onward) = production.split();
                let certainty =
                    LazyCell::new(|| self.certainty(module, &goal, usage, (&bipaths, onward)));
                let witness = |uncrossed: usize| {
                    let crossed = path.len() - uncrossed;
                    let step = usage.map(|(func, usage)| TraceStep {
                        func,
                        usage,
                        crossed,
                    });
                    let steps = goal.witness.steps.iter().copied().chain(step).collect();
                    Witness {
                        steps,
                        certainty: *certainty,
                    }
                };
                let Some(&live) = onward else {
                    found.extend(
                        self.demands(module, &production, &goal.path)
                            .then(|| witness(0)),
                    );
                    continue;
                };
                let onward = self.solve(module, live);
                for (path, untouched) in quotients(&bipaths, &goal.path) {
                    let has_room = seen.len() < MAX_SEARCH_STATES && path.len() <= MAX_PATH_LENGTH;
                    if has_room
                        && may_contain(&onward, &path)
                        && seen.insert((live, path.clone(), *certainty))
                    {
                        let uncrossed = goal.uncrossed.min(untouched);
                        pending.push_back(Goal {
                            is_on_stack: goal.is_on_stack
                                && matches!(live, Live::Value(..) | Live::Result(_)),
                            witness: witness(uncrossed),
                            live,
                            path,
                            uncrossed,
                        });
                    }
                }
            }
        }
        found
    }

    fn demands(&self, module: &Module, production: &Production<Live>, path: &[Letter]) -> bool {
        may_contain(
            &self.evaluate(module, std::slice::from_ref(production)),
            path,
        )
    }

    /// That of the chain to `goal`, once it has gone on by one of its productions.
    fn certainty(
        &self,
        module: &Module,
        goal: &Goal,
        usage: Option<(Func, Use)>,
        (bipaths, onward): (&Paths, Option<&Live>),
    ) -> Certainty {
        let (grammar, so_far) = (self.grammar(module), goal.witness.certainty);
        let is_disputed = || {
            let productions = grammar.productions(goal.live);
            !productions
                .iter()
                .all(|it| self.demands(module, it, &goal.path))
        };
        let forks = |(func, usage)| match usage {
            Use::Operand(point, 1..) => module.functions[func].inst(point).is_some_and(|inst| {
                matches!(
                    inst.op.behaviour(),
                    Behaviour::CallsClosure | Behaviour::Applies
                ) && self.inputs.points_to.shapes_of(func, inst.args[0]).len() > 1
            }),
            _ => false,
        };
        let here = match (goal.live, onward) {
            _ if bipaths.is_widened() => Certainty::Widened,
            (Live::UnknownOperand(..) | Live::UnknownResult, _) => Certainty::Widened,
            (Live::Stored(group, _), Some(&Live::Value(context, loaded, _))) => {
                if self.inputs.written.has_merged_location(group) {
                    Certainty::Widened
                } else if self.misses_store(module, goal, grammar.code(context), loaded)
                    == Some(true)
                {
                    Certainty::Merged
                } else {
                    so_far
                }
            }
            (Live::Result(_), _) if goal.is_on_stack && is_disputed() => Certainty::Merged,
            (Live::Thrown, _) if is_disputed() => Certainty::Merged,
            _ if usage.is_some_and(forks) && so_far == Certainty::Forked => Certainty::Merged,
            _ if usage.is_some_and(forks) => Certainty::Forked,
            _ => so_far,
        };
        here.max(so_far)
    }

    /// Whether the load that gives `loaded` reads no object that the store before `goal` writes.
    fn misses_store(
        &self,
        module: &Module,
        goal: &Goal,
        code: Code,
        loaded: Value,
    ) -> Option<bool> {
        let &TraceStep {
            func,
            usage: Use::Operand(point, _),
            ..
        } = goal.witness.steps.last()?
        else {
            return None;
        };
        let (store, load) = (
            module.functions[func].inst(point)?,
            code.defining_inst(loaded)?,
        );
        let points_to = &self.inputs.points_to;
        let written = points_to.of_value(func, store.args[0]).locations;
        let mut read = points_to.of_value(code.func, load.args[0]).locations.iter();
        code.field_read(load)
            .map(|_| !read.any(|it| written.contains(it)))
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

/// The paths that, when they follow one of `bipaths`, reduce to `path`. Each comes with the length
/// of the ending that it has kept of that.
fn quotients(bipaths: &Paths, path: &[Letter]) -> Vec<(Vec<Letter>, usize)> {
    let (mut states, mut found) = (Vec::from_iter(bipaths.start()), Vec::new());
    for taken in 0..=path.len() {
        for way in states.iter().flat_map(|&state| ways_back(state)) {
            let before = way.into_iter().rev();
            let quotient = before.chain(path[taken..].iter().copied());
            found.push((quotient.collect(), path.len() - taken));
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
