//! The error for a name without a binding, with advice on what was meant.

use crate::error::Error;
use crate::expand::Expander;
use crate::expand::environment::Meaning;
use crate::span::Span;
use crate::syntax::Identifier;

const MAX_SUGGESTIONS: usize = 3;

/// Comparing names takes quadratic time, and nobody mistypes one this long.
const MAX_COMPARED_BYTES: usize = 100;

/// Only so many unbound names of a program get advice, which takes a search of all names.
const MAX_ADVISED_NAMES: usize = 100;

impl Expander {
    pub(crate) fn unbound(&mut self, identifier: Identifier, span: Span) -> Error {
        let name = self.arena.name(identifier).clone();
        let help = if self.unbound.len() >= MAX_ADVISED_NAMES {
            None
        } else if name.contains(['“', '”', '„', '‘', '’']) {
            Some("these quotation marks are typographic; write \" and '".to_owned())
        } else {
            self.suggest_import(&name)
                .or_else(|| self.suggest_spelling(&name))
        };
        Error {
            help,
            ..Error::new(span, format!("unbound variable `{name}`"))
        }
    }

    /// Whether the unbound `name` is likely to be a misspelt keyword, or one that was not imported.
    pub(crate) fn resembles_syntax(&mut self, name: &str) -> bool {
        let nearest = self
            .near_names(name)
            .first()
            .map(|&it| self.environment.resolve(it));
        let meant = self.standard_meaning(name).or(nearest.flatten());
        matches!(meant, Some(Meaning::Keyword(_) | Meaning::Macro(_)))
    }

    fn suggest_import(&mut self, name: &str) -> Option<String> {
        let mut libraries = Vec::from_iter(self.standard_library_exporting(name).cloned());
        if libraries.iter().all(|it| it.parts()[0] != "scheme") {
            libraries.splice(
                ..0,
                [
                    self.own_libraries_exporting(name),
                    self.srfis_exporting(name),
                ]
                .concat(),
            );
        }
        let imports = libraries.iter().take(MAX_SUGGESTIONS);
        let imports = Vec::from_iter(imports.map(|library| format!("(import {library})")));
        let caveat = if self.libraries.is_script {
            ", and then (scheme base) and the other libraries that the program uses"
        } else {
            ""
        };
        (!imports.is_empty()).then(|| format!("add {}{caveat}", imports.join(" or ")))
    }

    fn suggest_spelling(&self, name: &str) -> Option<String> {
        let near = self.near_names(name).into_iter().take(MAX_SUGGESTIONS);
        let shown = Vec::from_iter(near.map(|it| format!("`{}`", self.arena.name(it))));
        (!shown.is_empty()).then(|| format!("did you mean {}?", shown.join(" or ")))
    }

    /// The bound names that are nearest to `name`, if any is near.
    fn near_names(&self, name: &str) -> Vec<Identifier> {
        if name.len() > MAX_COMPARED_BYTES || self.unbound.len() >= MAX_ADVISED_NAMES {
            return Vec::new();
        }
        let (folded, length) = (name.to_lowercase(), name.chars().count());
        let tolerance = length.div_ceil(3).min(length.saturating_sub(1)).min(3);
        let is_bound = |it| !matches!(self.environment.resolve(it), Some(Meaning::Variable(it)) if self.unbound.contains_key(&it));
        let mut near = Vec::new();
        for identifier in self.environment.visible() {
            let other = self.arena.name(identifier);
            let is_comparable = other.len() <= MAX_COMPARED_BYTES
                && other.chars().count().abs_diff(length) <= tolerance;
            if is_comparable && **other != *name {
                let distance = strsim::osa_distance(&folded, &other.to_lowercase());
                if distance <= tolerance && is_bound(identifier) {
                    near.push((distance, other, identifier));
                }
            }
        }
        near.sort_unstable_by_key(|&(distance, other, _)| (distance, other));
        near.dedup_by_key(|&mut (_, other, _)| other);
        let nearest = near.chunk_by(|first, second| first.0 == second.0).next();
        nearest.into_iter().flatten().map(|&(.., it)| it).collect()
    }
}
