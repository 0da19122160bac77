//! Many programs in one source file, so that the library and the linker are paid for once.

use std::fmt::Write;

use crate::datum::Datum;
use crate::evaluate::{Behaviour, Evaluator};

/// What the executable prints after each program that ends normally.
pub(crate) const SEPARATOR: &str = "--\n";

/// A program that the evaluator accepts.
#[derive(Clone)]
pub(crate) struct Program {
    /// A list of definitions, and then a call of the main procedure.
    pub(crate) forms: Datum,
    pub(crate) expected: Behaviour,
}

impl Program {
    pub(crate) fn new(forms: Datum, evaluator: &mut Evaluator) -> Option<Program> {
        let (call, definitions) = forms.items().split_last()?;
        let is_definition = |form: &Datum| form.head().starts_with("define");
        if call.items().len() != 1 || !definitions.iter().all(is_definition) {
            return None;
        }
        let expected = evaluator.run(&forms)?;
        Some(Program { forms, expected })
    }
}

/// A source file that runs the programs whose numbers lie between its two arguments.
pub(crate) fn source(programs: &[Program]) -> String {
    let mut source = concat!(include_str!("batch.scm"), "\n", include_str!("show.scm")).to_owned();
    for (number, program) in programs.iter().enumerate() {
        let mut text = String::new();
        for form in program.forms.items() {
            writeln!(text, "{}", if_chosen(form, number).pretty(0)).expect("a string takes text");
        }
        source += "\n";
        source += &qualify(&text, number);
    }
    source
}

/// Gives the top-level names in `text` their form in the program of this number.
pub(crate) fn qualify(text: &str, number: usize) -> String {
    text.replace('$', &format!("p{number}-"))
}

/// The number of the program that has the top-level `name`.
pub(crate) fn owner(name: &str) -> Option<usize> {
    name.strip_prefix('p')?.split_once('-')?.0.parse().ok()
}

/// A top-level form that does nothing unless its program is chosen.
fn if_chosen(form: &Datum, number: usize) -> Datum {
    let number = Datum::atom(&number.to_string());
    match form.items() {
        [main] => Datum::list([Datum::atom("run"), number, main.clone()]),
        [define, name @ Datum::Atom(_), value @ Datum::List(_)]
            if !matches!(value.head(), "quote" | "lambda" | "case-lambda") =>
        {
            let test = Datum::list([Datum::atom("chosen?"), number]);
            let value = Datum::list([Datum::atom("and"), test, value.clone()]);
            Datum::list([define.clone(), name.clone(), value])
        }
        _ => form.clone(),
    }
}
