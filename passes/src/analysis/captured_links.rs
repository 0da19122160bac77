//! The links that a continuation may use.
//!
//! A captured frame can run again after its function has made its last use of a link, or has
//! returned. So whatever is live across a call that may return again gets no null anywhere.

use hrac_ir::{Func, Label, Module, Value};
use rustc_hash::FxHashSet;

use super::def_use::DefUse;
use super::liveness::{Liveness, Moment};
use super::points_to::{Location, PointsTo};
use super::reentry::Reentry;
use crate::automata::Paths;
use crate::manager::{Analysis, Context};

pub(crate) struct CapturedLinks(FxHashSet<(Location, Label)>);

impl Analysis for CapturedLinks {
    const NAME: &'static str = "captured-links";

    fn compute(module: &Module, context: &mut Context) -> CapturedLinks {
        let points_to = context.analysis::<PointsTo>(module);
        let mut pending = Vec::new();
        for (func, root, live) in captured_roots(module, context) {
            let locations = points_to.of_value(func, root).locations.iter();
            pending.extend(locations.map(|&location| (location, live.clone())));
        }
        let (mut seen, mut links) = (FxHashSet::default(), FxHashSet::default());
        while let Some((location, live)) = pending.pop() {
            // The links of what escapes get no nulls anyway.
            if points_to.escapes(location) || !seen.insert((location, live.clone())) {
                continue;
            }
            for (label, field) in points_to.fields(location, module) {
                if let Some(next) = live.start().and_then(|start| start.follow(label)) {
                    links.insert((location, label));
                    let rest = next.rest();
                    pending.extend(field.locations.iter().map(|&it| (it, rest.clone())));
                }
            }
        }
        CapturedLinks(links)
    }
}

impl CapturedLinks {
    /// Whether a continuation may use the field `label` of an object of `location`.
    pub(crate) fn contains(&self, location: Location, label: Label) -> bool {
        self.0.contains(&(location, label))
    }
}

/// The roots of the frames that a continuation may hold, with their live paths.
fn captured_roots(module: &Module, context: &mut Context) -> FxHashSet<(Func, Value, Paths)> {
    let reentry = context.analysis::<Reentry>(module);
    let liveness = context.analysis::<Liveness>(module);
    let def_use = context.analysis::<DefUse>(module);
    let mut found = FxHashSet::default();
    let functions = module.functions.iter();
    for (func, function) in functions.filter(|(_, it)| reentry.reenters(it)) {
        if liveness.is_over_budget(module, func) {
            let whole = |value| (func, value, liveness.of_value(module, func, value));
            found.extend(function.values.keys().map(whole));
            continue;
        }
        for &block in def_use[func].graph.reverse_postorder() {
            liveness.walk_back(module, func, block, |point, moment, roots| {
                let op = function.inst(point).map(|inst| &inst.op);
                if moment == Moment::Across && op.is_some_and(|op| reentry.returns_again(op)) {
                    found.extend(roots.iter().map(|(&root, live)| (func, root, live.clone())));
                }
            });
        }
    }
    found
}
