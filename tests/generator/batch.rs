//! Many programs in one executable, so that the library and the linker are paid for once.

use std::path::Path;
use std::{fs, io};

use crate::datum::Datum;
use crate::evaluate::{Behaviour, Evaluator};

/// What the executable prints after each program that ends normally.
pub(crate) const SEPARATOR: &str = "--\n";

/// The name of the file that is compiled.
pub(crate) const SOURCE_NAME: &str = "batch.scm";

/// In a mixed program, `(evaluated DEFINITION)` leaves the definition to `eval`.
pub(crate) const EVALUATED: &str = "evaluated";

const DRIVER: &str = include_str!("batch.scm");
const HOST: &str = include_str!("host.scm");
const IMPORTS: &str = include_str!("imports.scm");
const SHOW: &str = include_str!("show.scm");

/// How the programs of a batch get into its executable. The kinds are kept apart, since `eval` or a
/// library in one program would make the analyses less precise for all.
#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
pub(crate) enum Kind {
    /// Compiled, without an import.
    Script,
    /// Compiled, with the SRFIs of hash tables, streams and generators.
    Libraries,
    /// A script that leaves some of its definitions to `eval`.
    Mixed,
    /// Read from a file and evaluated, by an executable that serves every batch.
    Evaluated,
}

impl Kind {
    pub(crate) fn is_compiled(self) -> bool {
        matches!(self, Kind::Script | Kind::Libraries)
    }
}

/// A program that the evaluator accepts.
#[derive(Clone)]
pub(crate) struct Program {
    /// A list of definitions, and then a call of the main procedure.
    pub(crate) forms: Datum,
    pub(crate) kind: Kind,
    pub(crate) expected: Behaviour,
}

impl Program {
    pub(crate) fn new(forms: Datum, kind: Kind, evaluator: &mut Evaluator) -> Option<Program> {
        let (call, definitions) = forms.items().split_last()?;
        let is_definition = |form| without_mark(form).head().starts_with("define");
        if call.items().len() != 1 || !definitions.iter().all(is_definition) {
            return None;
        }
        let expected = evaluator.run(&forms, kind)?;
        Some(Program {
            forms,
            kind,
            expected,
        })
    }

    /// The text of the program of this number, with each form as `wrap` gives it.
    fn text(&self, number: usize, wrap: impl Fn(&Datum) -> Datum) -> String {
        let forms = self.forms.items().iter();
        let text: String = forms.map(|form| wrap(form).pretty(0) + "\n").collect();
        qualify(&text, number)
    }
}

/// A top-level form, without any mark of being [`EVALUATED`].
pub(crate) fn without_mark(form: &Datum) -> &Datum {
    match form.items() {
        [mark, definition] if mark.text() == EVALUATED => definition,
        _ => form,
    }
}

/// The top-level names that a form defines.
pub(crate) fn defined_names(form: &Datum) -> Vec<&Datum> {
    let form = without_mark(form);
    let header = match (form.head(), form.items()) {
        ("define", [_, header, ..]) => header,
        ("define-record-type", _) => form,
        _ => return Vec::new(),
    };
    header.find(&|part| part.text().starts_with('$'))
}

/// The source of an executable that runs the programs whose numbers lie between its two arguments.
pub(crate) fn source(programs: &[Program]) -> String {
    let imports = match programs[0].kind {
        Kind::Script | Kind::Mixed => "",
        Kind::Libraries => IMPORTS,
        Kind::Evaluated => return HOST.to_owned(),
    };
    let mut source = format!("{imports}{DRIVER}\n{SHOW}");
    for (number, program) in programs.iter().enumerate() {
        source += "\n";
        source += &program.text(number, |form| if_chosen(form, program.kind, number));
    }
    source
}

/// The name and the text of each file that the executable reads.
pub(crate) fn inputs(programs: &[Program]) -> Vec<(String, String)> {
    let numbered = programs.iter().enumerate();
    let evaluated = numbered.filter(|(_, program)| program.kind == Kind::Evaluated);
    let file = |(number, program): (usize, &Program)| {
        let text = program.text(number, Datum::clone);
        (format!("{number}.scm"), format!("{IMPORTS}{SHOW}{text}"))
    };
    evaluated.map(file).collect()
}

/// Writes files, each a name and a text, into `directory`.
pub(crate) fn write_files(files: &[(String, String)], directory: &Path) -> io::Result<()> {
    let mut files = files.iter();
    files.try_for_each(|(name, text)| fs::write(directory.join(name), text))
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
fn if_chosen(form: &Datum, kind: Kind, number: usize) -> Datum {
    let test = Datum::list([Datum::atom("chosen?"), Datum::atom(&number.to_string())]);
    let when_chosen = |action| Datum::list([Datum::atom("and"), test.clone(), action]);
    let needs_guard = |value: &Datum| match value {
        // A name that is left to `eval` has a value only if its program is chosen.
        Datum::Atom(_) => kind == Kind::Mixed,
        Datum::List(_) => !matches!(value.head(), "quote" | "lambda" | "case-lambda"),
    };
    match form.items() {
        [main] => Datum::list([
            Datum::atom("when"),
            test.clone(),
            Datum::list([Datum::atom("run"), main.clone()]),
        ]),
        [mark, definition] if mark.text() == EVALUATED => {
            let quoted = Datum::list([Datum::atom("quote"), definition.clone()]);
            let environment = Datum::list([Datum::atom("interaction-environment")]);
            when_chosen(Datum::list([Datum::atom("eval"), quoted, environment]))
        }
        [define, name @ Datum::Atom(_), value] if needs_guard(value) => {
            Datum::list([define.clone(), name.clone(), when_chosen(value.clone())])
        }
        _ => form.clone(),
    }
}
