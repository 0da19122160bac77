//! The links that get no null anywhere, because a root that no point lists may use them.
//!
//! A captured frame can run again after its function has made its last use of a link, or has
//! returned. So whatever is live across a call that may return again is pinned. So is whatever is live
//! from a root that liveness does not track.

use hrac_ir::{Func, Label, Module, Value};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::analysis::{DefUse, Liveness, Location, Moment, PointsTo, Reentry};
use crate::automata::Paths;
use crate::manager::{Analysis, Context};

pub(crate) struct ImplicitRoots(FxHashMap<(Location, Label), ImplicitRoot>);

/// What may use a pinned link.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum ImplicitRoot {
    Continuation,
    Untracked,
}

impl Analysis for ImplicitRoots {
    const NAME: &'static str = "pinned-links";

    fn compute(module: &Module, context: &mut Context) -> ImplicitRoots {
        let points_to = context.analysis::<PointsTo>(module);
        let mut pending = Vec::new();
        for (func, root, live, pin) in unlisted_roots(module, context) {
            let locations = points_to.of_value(func, root).locations.iter();
            pending.extend(locations.map(|&location| (location, live.clone(), pin)));
        }
        let (mut seen, mut links) = (FxHashSet::default(), FxHashMap::default());
        while let Some((location, live, pin)) = pending.pop() {
            // The links of what escapes get no nulls anyway.
            if points_to.escapes(location) || !seen.insert((location, live.clone())) {
                continue;
            }
            for (label, field) in points_to.fields(location, module) {
                if let Some(next) = live.start().and_then(|start| start.follow(label)) {
                    links.insert((location, label), pin);
                    let rest = next.rest();
                    pending.extend(field.locations.iter().map(|&it| (it, rest.clone(), pin)));
                }
            }
        }
        ImplicitRoots(links)
    }
}

impl ImplicitRoots {
    /// What pins the field `label` of the objects of `location`, if anything does.
    pub(crate) fn get(&self, location: Location, label: Label) -> Option<ImplicitRoot> {
        self.0.get(&(location, label)).copied()
    }
}

/// The roots that pin links, with their live paths.
fn unlisted_roots(
    module: &Module,
    context: &mut Context,
) -> FxHashSet<(Func, Value, Paths, ImplicitRoot)> {
    let reentry = context.analysis::<Reentry>(module);
    let liveness = context.analysis::<Liveness>(module);
    let def_use = context.analysis::<DefUse>(module);
    let mut found = FxHashSet::default();
    for (func, function) in &module.functions {
        for root in liveness.untracked(module, func) {
            context.count("roots untracked", 1);
            found.insert((
                func,
                root,
                liveness.of_value(module, func, root),
                ImplicitRoot::Untracked,
            ));
        }
        if !reentry.reenters(function) {
            continue;
        }
        for &block in def_use[func].graph.reverse_postorder() {
            liveness.walk_back(module, func, block, |point, moment, roots| {
                let op = function.inst(point).map(|inst| &inst.op);
                if moment == Moment::Across && op.is_some_and(|op| reentry.returns_again(op)) {
                    let captured = |(&root, live): (_, &Paths)| {
                        (func, root, live.plain(), ImplicitRoot::Continuation)
                    };
                    found.extend(roots.iter().map(captured));
                }
            });
        }
    }
    found
}
