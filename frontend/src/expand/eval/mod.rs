//! The expander as a part of a running program. `lib/scheme/eval.scm` is the other side.
//!
//! Each exchange has a table of *objects*, in which each entry is a datum here and a value there. So
//! a datum keeps its identity on its way through the expander.
//!
//! | Message | Text |
//! | --- | --- |
//! | Request | `ENVIRONMENT OBJECT...`, where the first object is `(IMPORTS PASSED LOADING . TASK)` |
//! | Reply | `(ENVIRONMENT (OBJECT...) (UPDATE...) CODE)` |
//!
//! `ENVIRONMENT` is the number of a top level. In a request it is `#f` at first; the top level is then
//! made from `IMPORTS`, a list of import sets or `#t` for the interaction environment. `PASSED` is how
//! many of its definitions the compiled program has passed, and `LOADING` the file that is being loaded.
//!
//! | Task | The value of `CODE` |
//! | --- | --- |
//! | `(eval . FORM)` | That of the form |
//! | `(open NAME CALLER)` | `(PATH COUNT FAILURE)` for a file of so many [parts](load), or a string that says why there is none. `FAILURE` is `#f`, or `(":LINE:COLUMN" MESSAGE)` for a read error after them. |
//! | `(next-part)` | The next part of that file |
//! | `(split . PART)` | A list of a part for each form in a part of the file that is loading |
//! | `(read . PART)` | That of the form in such a part |
//! | `(explain NAME)` | The error for a name that is unbound |
//!
//! [`places`] describes the updates, and `lib/scheme/evaluator.scm` the code.

mod code;
mod collect;
mod exchange;
mod first_protocol;
mod load;
mod objects;
mod places;
mod text;

use std::env;

use hrac_ir::{Constant, Module};

use self::exchange::Exchanges;
use self::first_protocol::FirstExchanges;
use self::objects::Objects;
use self::places::Places;
use super::environment::Scope;
use super::forms::Target;
use super::{Expander, Purpose};
use crate::error::{Error, Result};
use crate::limits::Budget;
use crate::literals::Literals;
use crate::prepare::assign_letrec_variables;
use crate::read::read;
use crate::source::{File, Protocol, Snapshot, Text};
use crate::span::Span;
use crate::syntax::{Datum, Syntax, SyntaxArena};
use crate::tree::{Blame, Expr, Statement};

/// What the expander remembers from one call of `eval` to the next.
pub struct Session {
    state: State,
    dialogue: Dialogue,
}

enum Dialogue {
    First(FirstExchanges),
    Second(Box<Exchanges>),
}

impl Session {
    /// Expands the program of a snapshot again. None if the bytes are not those of one.
    pub fn new(snapshot: &[u8]) -> Option<Session> {
        let mut state = State::new(Snapshot::from_bytes(snapshot)?)?;
        let dialogue = match state.protocol {
            Protocol::First => Dialogue::First(FirstExchanges::default()),
            Protocol::Second => Dialogue::Second(Box::new(Exchanges::new(&mut state))),
        };
        Some(Session { state, dialogue })
    }

    /// Makes an expansion fail once `is_stack_low` says that it must not go deeper.
    pub fn limit_depth(&mut self, is_stack_low: fn() -> bool) {
        self.state.expander.is_stack_low = is_stack_low;
    }

    /// The reply to a request. None if the text is not one.
    pub fn reply(&mut self, request: &str) -> Option<String> {
        match &mut self.dialogue {
            Dialogue::First(exchanges) => exchanges.reply(&mut self.state, request),
            Dialogue::Second(exchanges) => exchanges.reply(&mut self.state, request),
        }
    }

    /// Notes that no later request will name the environment with this number.
    pub fn drop_environment(&mut self, number: usize) {
        if let Dialogue::Second(exchanges) = &mut self.dialogue {
            exchanges.drop_environment(&mut self.state, number);
        }
    }
}

/// What both protocols work on.
struct State {
    protocol: Protocol,
    expander: Expander,
    objects: Objects,
    places: Places,
    /// The program's own top level, if it has no import.
    interaction: Option<Scope>,
    /// The span of the data that are made here.
    nowhere: Span,
}

struct Request {
    environment: Option<usize>,
    /// None for the interaction environment.
    imports: Option<Vec<Syntax>>,
    task: Syntax,
}

impl State {
    fn new(snapshot: Snapshot) -> Option<State> {
        let protocol = snapshot.protocol?;
        let mut expander = Expander::new(&snapshot);
        expander.own_statements(snapshot, Purpose::Run).ok()?;
        let places = Places::new(expander.exposed_variables());
        expander.sources.recorded = None;
        expander.is_evaluating = true;
        let library_path = env::var_os("HRAC_PATH").unwrap_or_default();
        for directory in env::split_paths(&library_path).filter(|it| it != "") {
            expander.libraries.search(&directory);
        }
        let file = expander.sources.add("".as_ref(), Text::default(), None);
        let start = file.ok()?.start;
        Some(State {
            protocol,
            objects: Objects::default(),
            places,
            interaction: Some(expander.environment.scope)
                .filter(|_| !expander.libraries.any_import),
            nowhere: Span { start, end: start },
            expander,
        })
    }

    /// Starts an exchange.
    fn receive(&mut self, request: &str) -> Option<Request> {
        let expander = &mut self.expander;
        (expander.module, expander.literals) = (Module::new(), Literals::default());
        expander.budget = Budget::default();
        expander.budget.allow_source(request.len());
        expander.own_shapes.clear();
        expander.unbound.clear();
        expander.silenced.clear();

        let mut text = SyntaxArena::default();
        // Messages take the name of a macro from the text of its use.
        let file = File::new("".as_ref(), Text::exact(request.to_owned()));
        let data = read(expander.sources.push(file), &mut text, false).ok()?;
        let (&environment, objects) = data.split_first()?;
        let arena = &mut expander.arena;
        let first = self.objects.receive(&text, objects, arena)?;
        let (imports, task) = arena.pair(first)?;
        Some(Request {
            environment: count(&text, environment),
            imports: arena.list(imports),
            task,
        })
    }

    /// Starts a top level with the `imports` of a request.
    fn open_top_level(&mut self, imports: Option<&[Syntax]>) -> Result<()> {
        self.expander.open_top_level();
        match imports {
            Some(sets) => self.expander.import(sets)?,
            None => self.expander.import_everything(),
        }
        Ok(())
    }

    /// Expands `forms` as a part of the current top level.
    fn expand(&mut self, forms: &[Syntax]) -> Result<Expr> {
        let mut items = Vec::new();
        self.expander.scan(forms, &mut items)?;
        let has_result = items.last().is_some_and(|it| it.target == Target::Nothing);
        let mut statements = self.expander.top_level_statements(items)?;
        Ok(match statements.pop_if(|_| has_result) {
            Some(Statement::Effect(last)) => Expr::block(statements, last),
            _ => Expr::block(statements, Expr::UNSPECIFIED),
        })
    }

    /// All that the evaluator is to run. Libraries that were imported run even before an error.
    fn with_libraries(&mut self, expanded: Result<Expr>) -> Expr {
        let expr = expanded.unwrap_or_else(|error| {
            let blame = Blame::at(error.span);
            let message = match self.protocol {
                Protocol::First => self.describe(error),
                Protocol::Second => one_line(error),
            };
            self.expander.failure(message, Expr::UNSPECIFIED, blame)
        });
        let mut expr = Expr::block(
            std::mem::take(&mut self.expander.libraries.statements),
            expr,
        );
        assign_letrec_variables(&mut expr, &mut self.expander.variables);
        expr
    }

    /// Whether `span` is in a file that the user can see.
    fn has_position(&self, span: Span) -> bool {
        let sources = &self.expander.sources;
        !sources.is_library(span) && sources.file(span).path != *""
    }

    /// An error as one line, with its position if it has one.
    fn describe(&self, error: Error) -> String {
        let (span, text) = (error.span, one_line(error));
        if !self.has_position(span) {
            return text;
        }
        format!(
            "{}: {text}",
            self.expander.sources.file(span).position(span)
        )
    }
}

fn one_line(error: Error) -> String {
    match error.help {
        Some(help) => format!("{}; {help}", error.message),
        None => error.message,
    }
}

/// The value of a fixnum that is not negative.
fn count(arena: &SyntaxArena, syntax: Syntax) -> Option<usize> {
    match *arena.datum(syntax) {
        Datum::Immediate(Constant::Fixnum(number)) => number.try_into().ok(),
        _ => None,
    }
}
