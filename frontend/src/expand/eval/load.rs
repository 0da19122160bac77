//! The files that `load` reads.
//!
//! A file is cut into *parts*, each the text of some whole forms, and the evaluator takes them all at
//! once. It has one part at a time split into a part for each form, and sends those back in turn. So
//! the expander remembers nothing of a load that is under way, however that ends.
//!
//! A part is `(TEXT LINES COLUMNS FOLD-CASE?)`, where the numbers say how much of the file is before it.

use std::path::Path;
use std::vec;

use hrac_ir::{Constant, LiteralData};

use super::{State, count, one_line};
use crate::error::Result;
use crate::read::{read, split};
use crate::source::{File, Text};
use crate::syntax::{Datum, Syntax};

/// A part of a file takes one more form while it is shorter than this.
const PART_BYTES: usize = 1024;

pub(super) struct Part {
    text: String,
    skipped: (u32, u32),
    fold_case: bool,
}

impl State {
    /// Cuts the file of `(open NAME CALLER)` into `parts`. A file that the current directory lacks is
    /// sought beside the one that is `loading`, and beside the caller.
    pub(super) fn open(
        &mut self,
        operands: Syntax,
        loading: &Path,
        parts: &mut vec::IntoIter<Part>,
    ) -> Option<Syntax> {
        let arena = &self.expander.arena;
        let [name, caller] = arena.list(operands)?[..] else {
            return None;
        };
        let name = Path::new(arena.string(name)?);
        let neighbours = [loading, Path::new(arena.string(caller)?)].into_iter();
        let beside = neighbours.filter_map(|it| Some(it.parent()?.join(name)));
        let paths = std::iter::once(name.to_owned()).chain(beside);
        let path = paths
            .into_iter()
            .find(|it| it.exists())
            .unwrap_or(name.to_owned());
        let file = match Text::load(&path) {
            Ok(text) => File::new(&path, text),
            Err(message) => return Some(self.string(message)),
        };

        let (found, outcome) = cut(&file, false, PART_BYTES);
        *parts = found.into_iter();
        let failure = match outcome {
            Ok(()) => self.immediate(Constant::Boolean(false)),
            Err(error) => {
                let position = file.position(error.span);
                let position = format!(":{}:{}", position.line, position.column);
                let items = [position, one_line(error)].map(|it| self.string(it));
                self.list(&items)
            }
        };
        let path = self.string(path.to_string_lossy().into());
        let count = self.immediate(Constant::Fixnum(parts.len() as i64));
        Some(self.list(&[path, count, failure]))
    }

    /// A list of a part for each form in a `part` of the file at `path`.
    pub(super) fn split(&mut self, part: Syntax, path: &Path) -> Option<Syntax> {
        let (file, fold_case) = self.file_of(part, path)?;
        let (forms, outcome) = cut(&file, fold_case, 0);
        outcome.ok()?;
        let forms = Vec::from_iter(forms.into_iter().map(|form| self.part(form)));
        Some(self.list(&forms))
    }

    /// The forms in a `part` of the file at `path`.
    pub(super) fn read(&mut self, part: Syntax, path: &Path) -> Option<Result<Vec<Syntax>>> {
        let (file, fold_case) = self.file_of(part, path)?;
        let file = self.expander.sources.push(file);
        Some(read(file, &mut self.expander.arena, fold_case))
    }

    pub(super) fn part(&mut self, part: Part) -> Syntax {
        let items = [
            self.string(part.text),
            self.immediate(Constant::Fixnum(part.skipped.0.into())),
            self.immediate(Constant::Fixnum(part.skipped.1.into())),
            self.immediate(Constant::Boolean(part.fold_case)),
        ];
        self.list(&items)
    }

    /// The text of a `part`, and whether case is folded at its start.
    fn file_of(&self, part: Syntax, path: &Path) -> Option<(File, bool)> {
        let arena = &self.expander.arena;
        let [text, lines, columns, fold_case] = arena.list(part)?[..] else {
            return None;
        };
        let mut file = File::new(path, Text::exact(arena.string(text)?.to_owned()));
        file.skipped = (count(arena, lines)? as u32, count(arena, columns)? as u32);
        let fold_case = *arena.datum(fold_case) == Datum::Immediate(Constant::Boolean(true));
        Some((file, fold_case))
    }

    pub(super) fn string(&mut self, text: String) -> Syntax {
        self.datum(Datum::Object(LiteralData::String(text).into()))
    }

    fn immediate(&mut self, constant: Constant) -> Syntax {
        self.datum(Datum::Immediate(constant))
    }

    pub(super) fn list(&mut self, items: &[Syntax]) -> Syntax {
        self.expander.arena.add_list(items, None, self.nowhere)
    }

    pub(super) fn datum(&mut self, datum: Datum) -> Syntax {
        self.expander.arena.add(datum, self.nowhere)
    }
}

/// The forms of `file` as far as its first read error, in parts of about so many `bytes`.
fn cut(file: &File, fold_case: bool, bytes: usize) -> (Vec<Part>, Result<()>) {
    let mut parts = Vec::<Part>::new();
    let outcome = split(file, fold_case, |span, fold_case| match parts.last_mut() {
        Some(last) if last.text.len() < bytes => last.text += file.slice(span),
        _ => {
            let position = file.position(span);
            parts.push(Part {
                text: file.slice(span).to_owned(),
                skipped: (position.line - 1, position.column - 1),
                fold_case,
            });
        }
    });
    (parts, outcome)
}
