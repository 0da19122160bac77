//! The expander as a part of a running program. `lib/scheme/eval.scm` is the other side.
//!
//! Both sides keep a table of objects, in which each entry is a datum here and a value there. A
//! message adds entries to it, so a datum keeps its identity on its way through the expander.
//!
//! | Message | Text |
//! | --- | --- |
//! | Request | `ENVIRONMENT OBJECT...`, where the first object is `(IMPORTS . FORM)` |
//! | Reply | `(KEEP? ENVIRONMENT (OBJECT...) (MESSAGE...) CODE)` |
//!
//! `ENVIRONMENT` is the number of a top level. It is `#f` until something has been defined there;
//! the top level is then made from `IMPORTS`, a list of import sets or `#t` for the interaction
//! environment. Unless `KEEP?` is true, both sides drop the objects of the exchange. Each `MESSAGE`
//! stands for a new top-level variable, and is the error for reading it before it is defined.

mod code;
#[cfg(feature = "runtime")]
mod native;
mod objects;

use hrac_ir::{Constant, Module};

use self::code::{Encoder, Places};
use self::objects::Objects;
use super::body::Target;
use super::environment::Scope;
use super::{Expander, Purpose};
use crate::decode::Text;
use crate::error::{Error, Result};
use crate::limits::Budget;
use crate::literals::Literals;
use crate::prepare::assign_letrec_variables;
use crate::read::read_text;
use crate::snapshot::Snapshot;
use crate::source::Sources;
use crate::span::Span;
use crate::syntax::{ArenaSize, Datum, Syntax, SyntaxArena, truncate};
use crate::tree::{Blame, Expr, Statement};

/// What the expander remembers from one call of `eval` to the next.
pub struct Session {
    expander: Expander<'static>,
    objects: Objects,
    places: Places,
    environments: Vec<Scope>,
    /// The program's own top level, if it has no import.
    interaction: Option<Scope>,
    /// The span of everything that `eval` is given.
    span: Span,
}

impl Session {
    /// Expands the program of a snapshot again. None if the bytes are not those of one.
    pub fn new(snapshot: &[u8]) -> Option<Session> {
        let snapshot = Snapshot::from_bytes(snapshot)?;
        let mut expander = Expander::new(Box::leak(Box::default()), &snapshot);
        expander.own_statements(snapshot, Purpose::Run).ok()?;
        let places = Places::new(expander.exposed_variables());
        expander.sources.recorded = None;
        expander.is_evaluating = true;
        let file = expander.sources.add("".as_ref(), Text::default(), None);
        let start = file.ok()?.start;
        Some(Session {
            objects: Objects::default(),
            places,
            environments: Vec::new(),
            interaction: Some(expander.environment.scope)
                .filter(|_| !expander.libraries.any_import),
            span: Span { start, end: start },
            expander,
        })
    }

    /// The reply to a request. None if the text is not one.
    pub fn reply(&mut self, request: &str) -> Option<String> {
        let checkpoint = self.begin();
        let (known, imports, form) = self.read_request(request)?;
        let imports = self.expander.arena.list(imports);
        let existing = known.or(self.interaction.filter(|_| imports.is_none()));
        match existing {
            Some(scope) => self.expander.environment.scope = scope,
            None => self.expander.open_top_level(),
        }
        let scope = self.expander.environment.scope;
        let imported = match (existing, &imports) {
            (Some(_), _) => Ok(()),
            (None, Some(sets)) => self.expander.import(sets),
            (None, None) => {
                self.expander.import_everything();
                Ok(())
            }
        };
        let is_usable = imported.is_ok();
        let changes = self.expander.environment.top_level_changes;
        let expanded = imported.and_then(|()| self.expand(form));
        self.expander.environment.close_to(scope);

        let is_changed = self.expander.environment.top_level_changes != changes;
        let is_remembered = is_usable && (is_changed || imports.is_none());
        let has_library = self.expander.libraries.changes != checkpoint.library_changes;
        let keeps = is_changed || has_library || is_remembered && existing.is_none();
        let number = (is_remembered || existing.is_some()).then(|| self.number_of(scope));
        let code = self.encode(expanded);
        if !keeps {
            self.roll_back(checkpoint, existing.is_none());
        }
        let number = number.map_or("#f".to_owned(), |number| number.to_string());
        let keeps = if keeps { "#t" } else { "#f" };
        Some(format!("({keeps} {number} {code})"))
    }

    fn begin(&mut self) -> Checkpoint {
        let expander = &mut self.expander;
        (expander.module, expander.literals) = (Module::new(), Literals::default());
        expander.budget = Budget::default();
        expander.unbound.clear();
        Checkpoint {
            arena: expander.arena.size(),
            objects: self.objects.len(),
            variables: expander.variables.len(),
            macros: expander.macros.len(),
            library_changes: expander.libraries.changes,
        }
    }

    /// Frees all that an exchange has made. Otherwise a loop of calls of `eval` would fill memory.
    fn roll_back(&mut self, checkpoint: Checkpoint, has_new_top_level: bool) {
        let expander = &mut self.expander;
        if has_new_top_level {
            expander.environment.remove_namespace();
        }
        expander
            .environment
            .forget_identifiers(checkpoint.arena.identifiers);
        expander.arena.shrink_to(checkpoint.arena);
        truncate(&mut expander.variables, checkpoint.variables);
        truncate(&mut expander.macros, checkpoint.macros);
        self.objects.truncate(checkpoint.objects);
    }

    /// The top level if it has a number, the imports, and the form.
    fn read_request(&mut self, request: &str) -> Option<(Option<Scope>, Syntax, Syntax)> {
        let mut text = SyntaxArena::default();
        let data = read_text(request, &mut text).ok()?;
        let (&environment, objects) = data.split_first()?;
        let arena = &mut self.expander.arena;
        let first = self.objects.receive(&text, objects, arena, self.span)?;
        let (imports, form) = arena.pair(first)?;
        self.expander.budget.allow_source(request.len());
        let scope = match *text.datum(environment) {
            Datum::Immediate(Constant::Fixnum(it)) => Some(*self.environments.get(it as usize)?),
            _ => None,
        };
        Some((scope, imports, form))
    }

    fn number_of(&mut self, scope: Scope) -> usize {
        let known = self.environments.iter().rposition(|&it| it == scope);
        known.unwrap_or_else(|| {
            self.environments.push(scope);
            self.environments.len() - 1
        })
    }

    /// Expands `form` as one of the current top level.
    fn expand(&mut self, form: Syntax) -> Result<Expr> {
        let mut items = Vec::new();
        self.expander.scan(&[form], &mut items)?;
        let has_result = items.last().is_some_and(|it| it.target == Target::Nothing);
        let mut statements = self.expander.top_level_statements(items)?;
        Ok(match statements.pop_if(|_| has_result) {
            Some(Statement::Effect(last)) => Expr::block(statements, last),
            _ => Expr::block(statements, Expr::UNSPECIFIED),
        })
    }

    /// The last three parts of the reply. Libraries that were imported run even before an error.
    fn encode(&mut self, expanded: Result<Expr>) -> String {
        let expander = &mut self.expander;
        let expr = expanded.unwrap_or_else(|error| {
            let message = describe(expander.sources, error, self.span);
            expander.failure(message, Expr::UNSPECIFIED, Blame::CALLER)
        });
        let mut expr = Expr::block(std::mem::take(&mut expander.libraries.statements), expr);
        assign_letrec_variables(&mut expr, &mut expander.variables);

        let mut messages = Vec::new();
        for (variable, unbound) in std::mem::take(&mut expander.unbound) {
            messages.push((
                variable,
                describe(expander.sources, unbound.error, self.span),
            ));
        }
        let encoder = Encoder::new(expander, &mut self.objects, &mut self.places, self.span);
        encoder.reply(&expr, messages)
    }
}

/// The sizes of the expander's tables before an exchange.
#[derive(Clone, Copy)]
struct Checkpoint {
    arena: ArenaSize,
    objects: usize,
    variables: usize,
    macros: usize,
    library_changes: usize,
}

/// An error as one line. It has a position unless it is at `nowhere`.
fn describe(sources: &Sources, error: Error, nowhere: Span) -> String {
    let mut text = error.message;
    if error.span != nowhere && !sources.is_library(error.span) {
        text = format!("{}: {text}", sources.file(error.span).position(error.span));
    }
    text.extend(error.help.map(|help| format!("; {help}")));
    text
}
