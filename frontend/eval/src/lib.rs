//! The runtime for programs that call `eval`: `hrac-rt`, and the expander's side of its exchanges with
//! the evaluator. `lib/scheme/eval.scm` is the other side.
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
//! | `(open NAME CALLER)` | `(PATH COUNT FAILURE)` for a file of so many parts, or a string that says why there is none. `FAILURE` is `#f`, or `(":LINE:COLUMN" MESSAGE)` for a read error after them. |
//! | `(next-part)` | The next part of that file |
//! | `(split . PART)` | A list of a part for each form in a part of the file that is loading |
//! | `(read . PART)` | That of the form in such a part |
//! | `(explain NAME)` | The error for a name that is unbound |
//!
//! `load.rs` describes the parts, `places.rs` the updates, and `lib/scheme/evaluator.scm` the code.

mod code;
mod exchange;
mod first_protocol;
mod load;
mod native;
mod objects;
mod places;
mod text;

use hrac_frontend::session::{Datum, Session, Span, Syntax, SyntaxArena};
use hrac_ir::{Constant, LiteralData};

use self::objects::Objects;
use self::places::Places;

/// What both protocols work on.
struct State {
    session: Session,
    objects: Objects,
    places: Places,
}

/// One side of a protocol.
trait Server {
    /// The reply to a request. None if the text is not one.
    fn reply(&mut self, state: &mut State, request: &str) -> Option<String>;

    /// Notes that no later request will name the environment with this number.
    fn drop_environment(&mut self, _: &mut State, _number: usize) {}
}

struct Request {
    environment: Option<usize>,
    /// None for the interaction environment.
    imports: Option<Vec<Syntax>>,
    task: Syntax,
}

impl State {
    /// Starts an exchange.
    fn receive(&mut self, request: &str) -> Option<Request> {
        let (text, data) = self.session.begin(request).ok()?;
        let (&environment, objects) = data.split_first()?;
        let arena = self.session.arena_mut();
        let first = self.objects.receive(&text, objects, arena)?;
        let (imports, task) = arena.pair(first)?;
        Some(Request {
            environment: count(&text, environment),
            imports: arena.list(imports),
            task,
        })
    }

    fn string(&mut self, text: String) -> Syntax {
        self.datum(Datum::Object(LiteralData::String(text).into()))
    }

    fn immediate(&mut self, constant: Constant) -> Syntax {
        self.datum(Datum::Immediate(constant))
    }

    fn list(&mut self, items: &[Syntax]) -> Syntax {
        self.session
            .arena_mut()
            .add_list(items, None, Span::BUILT_IN)
    }

    fn datum(&mut self, datum: Datum) -> Syntax {
        self.session.arena_mut().add(datum, Span::BUILT_IN)
    }
}

/// The value of a fixnum that is not negative.
fn count(arena: &SyntaxArena, syntax: Syntax) -> Option<usize> {
    match *arena.datum(syntax) {
        Datum::Immediate(Constant::Fixnum(number)) => number.try_into().ok(),
        _ => None,
    }
}

/// The text for an environment that may have no number.
fn number_or_false(number: Option<usize>) -> String {
    number.map_or("#f".to_owned(), |number| number.to_string())
}
