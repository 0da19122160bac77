//! Finds the ellipses whose items a rule only passes on.
//!
//! ```scheme
//! ((_ (x v) (y w) ...) (let ((x v)) (m (y w) ...)))
//! ```
//!
//! The template spells `(y w) ...` as the pattern does, so those items need not be taken apart and
//! built again. They are a *run*. One that ends a list in both places is not even copied, and a
//! macro that recurses on the rest of its operands takes linear time.
//!
//! A run has one mention at most, so that it never makes two quoted lists share their pairs.

use rustc_hash::FxHashMap;

use super::pattern::{Items, Pattern};
use super::template::{RuleTemplate, Template};

/// Sets `is_run` throughout `pattern`, apart from under an ellipsis.
pub(super) fn mark_runs(pattern: &mut Pattern, output: &RuleTemplate, variable_count: usize) {
    let mut runs = Runs {
        slots: &output.slots,
        mentions: vec![0; variable_count],
        repeated: FxHashMap::default(),
    };
    for &variable in &output.slots {
        runs.mentions[variable] += 1;
    }
    runs.add_repeated(&output.template);
    runs.mark(pattern);
}

struct Runs<'a> {
    slots: &'a [usize],
    /// How often the template has each variable.
    mentions: Vec<usize>,
    /// What each outermost ellipsis of the template follows, by the first variable that it steps.
    repeated: FxHashMap<usize, &'a Template>,
}

impl<'a> Runs<'a> {
    fn add_repeated(&mut self, template: &'a Template) {
        match template {
            Template::Repeated(item, stepping) => {
                self.repeated.insert(self.slots[stepping[0]], item);
            }
            Template::List(items, tail, _) => {
                for part in items.iter().chain([&**tail]) {
                    self.add_repeated(part);
                }
            }
            _ => {}
        }
    }

    fn mark(&self, pattern: &mut Pattern) {
        let Pattern::List(items, _) = pattern else {
            return;
        };
        for item in items.before.iter_mut().chain(&mut items.after) {
            self.mark(item);
        }
        if let Some(repeated) = &mut items.repeated {
            repeated.is_run = match repeated.pattern {
                Pattern::Anything => true,
                Pattern::Variable(variable) if self.mentions[variable] == 0 => true,
                _ if repeated.variables.is_empty() => false,
                ref pattern => {
                    let template = self.repeated.get(&repeated.variables.start);
                    template.is_some_and(|template| self.rebuilds(template, pattern))
                }
            };
        }
    }

    /// Whether `template` builds just what `pattern` has matched, and nothing else has its variables.
    fn rebuilds(&self, template: &Template, pattern: &Pattern) -> bool {
        match (template, pattern) {
            (&Template::Slot(slot), &Pattern::Variable(variable)) => {
                self.slots[slot] == variable && self.mentions[variable] == 1
            }
            (Template::Empty(_), _) => pattern.is_empty_list(),
            (Template::List(templates, tail, _), Pattern::List(items, end)) => {
                self.rebuilds_items(templates, items) && self.rebuilds(tail, end)
            }
            _ => false,
        }
    }

    fn rebuilds_items(&self, templates: &[Template], items: &Items) -> bool {
        let mut templates = templates.iter();
        let repeated = items.repeated.iter().map(|it| (&it.pattern, true));
        let once = |pattern| (pattern, false);
        let patterns = items.before.iter().map(once).chain(repeated);
        let mut patterns = patterns.chain(items.after.iter().map(once));
        let are_alike = patterns.all(|(pattern, repeats)| match templates.next() {
            Some(Template::Repeated(template, _)) => repeats && self.rebuilds(template, pattern),
            Some(template) => !repeats && self.rebuilds(template, pattern),
            None => false,
        });
        are_alike && templates.next().is_none()
    }
}
