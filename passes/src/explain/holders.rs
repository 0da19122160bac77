//! Finds what may still hold or use an object that one variable will never use again.

use hrac_ir::{Label, Value};
use rustc_hash::FxHashSet;

use super::reasons::Reasons;
use crate::analysis::{Location, PointsToSet};
use crate::automata::Paths;

impl Reasons<'_> {
    /// Who may keep the object at `value.path` in the heap, other than `value` along that path.
    pub(super) fn holder(&self, value: Value, path: &[Label]) -> Option<String> {
        let followed = |live: &Paths| {
            if self.build.is_guided {
                live.plain().or(&Paths::here())
            } else {
                Paths::everything()
            }
        };
        self.other_root(value, path, self.build.has_nulls, followed)
    }

    /// Whether the program may use that object through another root, whatever the build holds.
    pub(super) fn has_other_user(&self, value: Value, path: &[Label]) -> bool {
        self.other_root(value, path, true, Paths::plain).is_some()
    }

    /// A root from which the object is reached by the paths that `followed` makes of its live ones.
    fn other_root(
        &self,
        value: Value,
        path: &[Label],
        skips_finished_globals: bool,
        followed: impl Fn(&Paths) -> Paths,
    ) -> Option<String> {
        let Reasons { module, func, .. } = *self;
        let points_to = &self.links.points_to;
        let start = points_to.of_value(func, value).locations.to_vec();
        let targets = path.iter().fold(start, |cells, &label| {
            let fields = cells
                .iter()
                .filter_map(|&cell| points_to.of_field(cell, label, module));
            fields.flat_map(|field| field.locations).copied().collect()
        });
        let escapes = targets.iter().any(|&target| points_to.escapes(target));
        let holds = |set: PointsToSet, aliases: &Paths, live: &Paths| {
            self.reaches(set, aliases, &followed(live), &targets)
        };
        let through_local = |root: Value, live: &Paths| {
            let sharing = || self.links.sharing.between(module, func, root, value);
            let aliases = if escapes {
                Paths::everything()
            } else {
                sharing().then(&Paths::along(path))
            };
            !live.is_empty() && holds(points_to.of_value(func, root), &aliases, live)
        };
        let is_cleared = |global| skips_finished_globals && self.finished.contains(&global);
        let global = module
            .globals
            .keys()
            .filter(|&it| !is_cleared(it))
            .find(|&global| {
                let live = self.liveness.of_global(module, global);
                holds(points_to.of_global(global), &Paths::everything(), &live)
            });
        if let Some(global) = global {
            return Some(format!(
                "the top-level variable {}",
                module.globals[global].name
            ));
        }
        let mut others = self.roots.iter().filter(|&&(root, _)| root != value);
        if let Some((root, _)) = others.find(|(root, live)| through_local(*root, live)) {
            return Some(self.name(*root));
        }
        let mut params = self.function.params().iter().enumerate();
        let is_retained = params.any(|(index, &param)| {
            through_local(param, &self.links.retained.of_param(module, func, index))
        });
        (is_retained || escapes && func != module.main).then(|| "a caller".into())
    }

    /// Whether a path that is in both `aliases` and `followed` may lead from `set` to a target.
    fn reaches(
        &self,
        set: PointsToSet,
        aliases: &Paths,
        followed: &Paths,
        targets: &[Location],
    ) -> bool {
        let (Some(alias), Some(followed)) = (aliases.start(), followed.start()) else {
            return false;
        };
        let mut pending = Vec::from_iter(set.locations.iter().map(|&it| (it, alias, followed)));
        let mut seen = FxHashSet::default();
        while let Some((location, alias, followed)) = pending.pop() {
            if alias.accepts() && targets.contains(&location) {
                return true;
            } else if !seen.insert((location, alias.index, followed.index)) {
                continue;
            }
            for (label, field) in self.links.points_to.fields(location, self.module) {
                if let Some((alias, followed)) = alias.follow(label).zip(followed.follow(label)) {
                    pending.extend(field.locations.iter().map(|&it| (it, alias, followed)));
                }
            }
        }
        false
    }
}
