//! Names without a binding: the error for one, and advice on what was meant.
//!
//! Expansion goes on past such a name, since `eval` may define it when the program runs.

use super::Expander;
use super::environment::{Meaning, Scope};
use crate::error::{Error, Result};
use crate::span::Span;
use crate::syntax::Identifier;
use crate::tree::{Statement, Variable, VariableData, VariableKind};

const MAX_SUGGESTIONS: usize = 3;

/// Comparing names takes quadratic time, and nobody mistypes one this long.
const MAX_COMPARED_BYTES: usize = 100;

/// Only so many unbound names of a program get advice, which takes a search of all names.
const MAX_ADVISED_NAMES: usize = 100;

/// A variable that is mentioned, and that nothing has defined.
pub(super) struct Unbound {
    pub(super) variable: Variable,
    /// The top level that lacks it.
    pub(super) scope: Scope,
    /// None once it is known that `eval` may define it.
    pub(super) error: Option<Error>,
}

impl Expander<'_> {
    /// Binds `identifier` at its top level, to a variable that has no value.
    pub(super) fn undefined_variable(
        &mut self,
        identifier: Identifier,
        span: Span,
    ) -> Result<Variable> {
        let error = self.unbound(identifier, span);
        let (name, scope) = self.environment.origin(identifier);
        if self.environment.is_standard(scope) {
            return Err(error);
        }
        let variable = self.variables.push(VariableData {
            name: Some(self.arena.name(name).clone()),
            kind: VariableKind::TopLevel,
            assigned: true,
            ..VariableData::default()
        });
        let here = std::mem::replace(&mut self.environment.scope, scope);
        self.environment.bind(name, Meaning::Variable(variable));
        self.environment.scope = here;
        let error = Some(error);
        self.unbound.push(Unbound {
            variable,
            scope,
            error,
        });
        Ok(variable)
    }

    pub(super) fn declare_unbound(&self) -> Vec<Statement> {
        let declare = |unbound: &Unbound| Statement::Declare(unbound.variable);
        self.unbound.iter().map(declare).collect()
    }

    pub(super) fn first_unbound(&mut self) -> Option<Error> {
        self.unbound.iter_mut().find_map(|it| it.error.take())
    }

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
        if name.len() > MAX_COMPARED_BYTES || self.unbound.len() >= MAX_ADVISED_NAMES {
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
