//! The one search of the points-to graph against an automaton.
//!
//! A location stands for objects, and a state for what is left of some paths that have led to them.
//! The search visits each pair of the two once.

use std::hash::Hash;

use hrac_ir::{Label, Module};
use rustc_hash::FxHashSet;

use super::{PointsTo, PointsToSet};
use crate::analysis::Location;
use crate::automata::{Letter, Paths, Slots, StateRef};
use crate::dataflow::reach;

/// A location that the search has got to, and the ways on from it.
pub(crate) struct Visit<'a, State> {
    pub(crate) location: Location,
    pub(crate) state: State,
    module: &'a Module,
    points_to: &'a PointsTo,
    next: &'a mut Vec<(Location, State)>,
}

impl PointsTo {
    /// Whether `is_goal` says yes of any visit. It also chooses how the search goes on.
    pub(crate) fn search<State: Copy + Eq + Hash>(
        &self,
        module: &Module,
        starts: impl IntoIterator<Item = (Location, State)>,
        mut is_goal: impl FnMut(&mut Visit<State>) -> bool,
    ) -> bool {
        let mut found = false;
        reach::<_, FxHashSet<_>>(starts, |(location, state), next| {
            found = is_goal(&mut Visit {
                location,
                state,
                module,
                points_to: self,
                next,
            });
            if found {
                next.clear();
            }
        });
        found
    }

    /// A search along the paths from `set` that are in both `aliases`, which is plain, and `live`.
    /// It goes no further from a location of which `verdict` gives an answer.
    pub(crate) fn search_along<'a>(
        &self,
        module: &Module,
        set: PointsToSet,
        [aliases, live]: [&'a Paths; 2],
        mut verdict: impl FnMut(Location, [StateRef<'a>; 2]) -> Option<bool>,
    ) -> bool {
        let (Some(alias), Some(live)) = (aliases.start(), live.start()) else {
            return false;
        };
        let starts = set.locations.iter().map(|&it| (it, [alias, live]));
        self.search(module, starts, |visit| {
            let [alias, live] = visit.state;
            verdict(visit.location, visit.state).unwrap_or_else(|| {
                visit.cross(|label, _| {
                    let link = Letter::new(label, Slots::ALL);
                    let onward = move |alias| live.crossing(link).map(move |live| [alias, live]);
                    alias.follow(label).into_iter().flat_map(onward)
                });
                false
            })
        })
    }
}

impl<State: Copy> Visit<'_, State> {
    /// Goes on to what each field holds, in the states that `step` gives for the field.
    pub(crate) fn cross<States: IntoIterator<Item = State>>(
        &mut self,
        mut step: impl FnMut(Label, PointsToSet) -> States,
    ) {
        for (label, field) in self.points_to.fields(self.location, self.module) {
            for state in step(label, field) {
                self.next
                    .extend(field.locations.iter().map(|&held| (held, state)));
            }
        }
    }

    /// Goes on at this location, in another state.
    pub(crate) fn stay(&mut self, state: State) {
        self.next.push((self.location, state));
    }
}
