//! The messages of the evaluator in stored IR whose snapshot has [`Protocol::First`].
//!
//! | Message | Text |
//! | --- | --- |
//! | Request | `ENVIRONMENT OBJECT...`, where the first object is `(IMPORTS . FORM)` |
//! | Reply | `(KEEP? ENVIRONMENT (OBJECT...) (MESSAGE...) CODE)` |
//!
//! `ENVIRONMENT` is `#f` until something has been defined there. The table of objects lasts from one
//! exchange to the next, but both sides drop the new ones unless `KEEP?` is true. Each `MESSAGE` stands
//! for a new cell, and is the error for reading it before it is defined. No name is bound late.
//!
//! [`Protocol::First`]: crate::source::Protocol::First

use super::State;
use super::code::Encoder;
use crate::expand::environment::Scope;
use crate::syntax::{ArenaSize, truncate};

#[derive(Default)]
pub(super) struct FirstExchanges {
    environments: Vec<Scope>,
}

impl FirstExchanges {
    pub(super) fn reply(&mut self, state: &mut State, request: &str) -> Option<String> {
        let checkpoint = Checkpoint::of(state);
        let request = state.receive(request)?;
        let imports = request.imports.as_deref();
        let existing = match request.environment {
            Some(number) => Some(*self.environments.get(number)?),
            None => state.interaction.filter(|_| imports.is_none()),
        };
        let imported = match existing {
            Some(scope) => {
                state.expander.environment.scope = scope;
                Ok(())
            }
            None => state.open_top_level(imports),
        };
        let scope = state.expander.environment.scope;
        let is_usable = imported.is_ok();
        let changes = state.expander.environment.top_level_changes;
        let expanded = imported.and_then(|()| state.expand(&[request.task]));
        state.expander.environment.close_to(scope);

        let is_changed = state.expander.environment.top_level_changes != changes;
        let is_remembered = is_usable && (is_changed || imports.is_none());
        let has_library = state.expander.libraries.changes != checkpoint.library_changes;
        let keeps = is_changed || has_library || is_remembered && existing.is_none();
        let number = (is_remembered || existing.is_some()).then(|| self.number_of(scope));
        let expr = state.with_libraries(expanded);
        for (variable, unbound) in std::mem::take(&mut state.expander.unbound) {
            state.add_cell(variable, &state.describe(unbound.error));
        }
        let code = Encoder::reply(state, &expr);
        if !keeps {
            checkpoint.roll_back(state);
        }
        let number = number.map_or("#f".to_owned(), |number| number.to_string());
        let keeps = if keeps { "#t" } else { "#f" };
        Some(format!("({keeps} {number} {code})"))
    }

    fn number_of(&mut self, scope: Scope) -> usize {
        let known = self.environments.iter().rposition(|&it| it == scope);
        known.unwrap_or_else(|| {
            self.environments.push(scope);
            self.environments.len() - 1
        })
    }
}

/// The sizes of the expander's tables before an exchange.
struct Checkpoint {
    arena: ArenaSize,
    objects: usize,
    variables: usize,
    macros: usize,
    namespaces: usize,
    offsets: u32,
    library_changes: usize,
}

impl Checkpoint {
    fn of(
        State {
            expander, objects, ..
        }: &State,
    ) -> Checkpoint {
        Checkpoint {
            arena: expander.arena.size(),
            objects: objects.len(),
            variables: expander.variables.len(),
            macros: expander.macros.len(),
            namespaces: expander.environment.namespace_count(),
            offsets: expander.sources.end(),
            library_changes: expander.libraries.changes,
        }
    }

    /// Frees all that the exchange has made. Otherwise a loop of calls of `eval` would fill memory.
    fn roll_back(
        self,
        State {
            expander, objects, ..
        }: &mut State,
    ) {
        let environment = &mut expander.environment;
        environment.forget_namespaces(self.namespaces);
        environment.forget_identifiers(self.arena.identifiers);
        expander.arena.shrink_to(self.arena);
        truncate(&mut expander.variables, self.variables);
        truncate(&mut expander.macros, self.macros);
        expander.sources.split_off(self.offsets);
        objects.truncate(self.objects);
    }
}
