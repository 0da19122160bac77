//! The links that get no null anywhere, because a root that no point lists may use them.
//!
//! A captured frame can run again after its function has made its last use of a link, or has
//! returned. So whatever is live across a call that may return again is an *implicit root*. So is a
//! root that liveness does not track.

use hrac_ir::{Func, Inst, Label, Module, Value};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::analysis::{DefUse, Liveness, Location, PointsTo, Resumptions};
use crate::automata::Paths;
use crate::manager::{Analysis, Context, Cutoff};

pub(super) struct ImplicitRoots(FxHashMap<(Location, Label), ImplicitRoot>);

/// Why no point lists a root.
#[derive(Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) enum ImplicitRoot {
    Continuation,
    Untracked,
}

impl Analysis for ImplicitRoots {
    const NAME: &'static str = "pinned-links";

    fn compute(module: &Module, context: &mut Context) -> ImplicitRoots {
        let points_to = context.analysis::<PointsTo>(module);
        let roots = roots(module, context);
        let mut starts = Vec::new();
        for &(func, root, ref live, kind) in &roots {
            let locations = points_to.of_value(func, root).locations.iter();
            starts.extend(locations.filter_map(|&it| Some((it, (live.start()?, kind)))));
        }
        let mut links = FxHashMap::default();
        points_to.search(module, starts, |visit| {
            let (location, (live, kind)) = (visit.location, visit.state);
            // The links of what escapes get no nulls anyway.
            if !points_to.escapes(location) {
                visit.cross(|label, _| {
                    let next = live.follow(label)?;
                    let known = links.entry((location, label)).or_insert(kind);
                    *known = kind.min(*known);
                    Some((next, kind))
                });
            }
            false
        });
        ImplicitRoots(links)
    }
}

impl ImplicitRoots {
    /// The kind of implicit root that may use the field `label` of the objects of `location`.
    pub(super) fn user_of(&self, location: Location, label: Label) -> Option<ImplicitRoot> {
        self.0.get(&(location, label)).copied()
    }
}

/// The implicit roots, with their live paths.
fn roots(module: &Module, context: &mut Context) -> FxHashSet<(Func, Value, Paths, ImplicitRoot)> {
    let resumptions = context.analysis::<Resumptions>(module);
    let liveness = context.analysis::<Liveness>(module);
    let mut found = FxHashSet::default();
    for code in context.analysis::<DefUse>(module).functions(module) {
        for root in liveness.untracked(code) {
            context.cutoffs().add(Cutoff::UntrackedRoot, 1);
            let live = liveness.of_value(module, code.func, root);
            found.insert((code.func, root, live, ImplicitRoot::Untracked));
        }
        if resumptions.reenters(code.func) {
            let returns_again = |point, _: &Inst| resumptions.returns_again(code.func, point);
            liveness.across(code, returns_again, |_, roots| {
                for (&root, live) in roots {
                    found.insert((code.func, root, live.plain(), ImplicitRoot::Continuation));
                }
            });
        }
    }
    found
}
