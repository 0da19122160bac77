//! Finds what may still hold or use an object that one variable will never use again.

use hrac_ir::{Label, Value};

use super::reasons::Reasons;
use crate::analysis::{Code, PointsToSet};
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
        let Code { module, func, .. } = self.code;
        let points_to = &self.links.points_to;
        let start = points_to.of_value(func, value).locations.to_vec();
        let targets = path.iter().fold(start, |cells, &label| {
            points_to.follow(&cells, label, module)
        });
        let escapes = targets.iter().any(|&target| points_to.escapes(target));
        let holds = |set: PointsToSet, aliases: &Paths, live: &Paths| {
            points_to.search_along(
                module,
                set,
                [aliases, &followed(live)],
                |location, [alias, _]| {
                    (alias.accepts() && targets.contains(&location)).then_some(true)
                },
            )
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
        let is_cleared = |global| skips_finished_globals && self.is_finished(global);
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
        let mut others = self.roots.iter().filter(|&(&root, _)| root != value);
        if let Some((&root, _)) = others.find(|&(&root, live)| through_local(root, live)) {
            return Some(self.name(root));
        }
        let mut params = self.code.function.params().iter().enumerate();
        let is_retained = params.any(|(index, &param)| {
            through_local(param, &self.links.retained.of_param(module, func, index))
        });
        (is_retained || escapes && func != module.main).then(|| "a caller".into())
    }
}
