//! The error for a name without a binding, and advice on what was meant.

use super::Expander;
use crate::error::Error;
use crate::span::Span;
use crate::syntax::Identifier;

const MAX_SUGGESTIONS: usize = 3;

/// Comparing names takes quadratic time, and nobody mistypes one this long.
const MAX_COMPARED_BYTES: usize = 100;

impl Expander<'_> {
    pub(super) fn unbound(&self, identifier: Identifier, span: Span) -> Error {
        let name = self.arena.name(identifier);
        let help = match self.standard_library_exporting(name) {
            Some(library) => Some(format!("add (import {library})")),
            None if name.contains(['“', '”', '„', '‘', '’']) => {
                Some("these quotation marks are typographic; write \" and '".to_owned())
            }
            None => self.near_names(name),
        };
        Error {
            help,
            ..Error::new(span, format!("unbound variable `{name}`"))
        }
    }

    fn near_names(&self, name: &str) -> Option<String> {
        if name.len() > MAX_COMPARED_BYTES {
            return None;
        }
        let (folded, length) = (name.to_lowercase(), name.chars().count());
        let tolerance = length.div_ceil(3).min(length.saturating_sub(1)).min(3);
        let visible = self.environment.visible();
        let mut near: Vec<(usize, &str)> = visible
            .map(|identifier| &**self.arena.name(identifier))
            .filter(|&other| other != name && other.len() <= MAX_COMPARED_BYTES)
            .map(|other| (strsim::osa_distance(&folded, &other.to_lowercase()), other))
            .filter(|&(distance, _)| distance <= tolerance)
            .collect();
        near.sort_unstable();
        near.dedup();
        let nearest = near.chunk_by(|first, second| first.0 == second.0).next()?;
        let shown = nearest.iter().take(MAX_SUGGESTIONS);
        let shown: Vec<_> = shown.map(|(_, other)| format!("`{other}`")).collect();
        Some(format!("did you mean {}?", shown.join(" or ")))
    }
}
