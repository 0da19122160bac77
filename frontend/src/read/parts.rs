//! Cuts a file between its forms, so that `load` need not hold the syntax of them all.

use std::path::Path;

use hrac_ir::Position;

use super::Reader;
use crate::error::{Error, Result};
use crate::source::{File, Text};
use crate::syntax::SyntaxArena;

/// A part of a file takes one more form while it is shorter than this.
const PART_BYTES: usize = 1024;

/// A file that has been cut.
pub struct FileParts {
    /// Its forms, as far as the first read error.
    pub parts: Vec<Part>,
    /// That error.
    pub failure: Option<(Position, Error)>,
}

/// Some whole forms of a file.
pub struct Part {
    /// Their text.
    pub text: String,
    /// The lines and the columns of the file that are before it.
    pub skipped: (u32, u32),
    /// Whether case is folded at its start.
    pub fold_case: bool,
}

impl FileParts {
    /// Reads the file at `path`. The error is a whole message.
    pub fn read(path: &Path) -> std::result::Result<FileParts, String> {
        let (file, mut parts) = (File::new(path, Text::load(path)?), Vec::new());
        let error = cut(&file, false, PART_BYTES, &mut parts).err();
        let failure = error.map(|error| (file.position(error.span), error));
        Ok(FileParts { parts, failure })
    }
}

impl Part {
    /// A part for each of its forms.
    pub fn split(self) -> Result<Vec<Part>> {
        let (fold_case, mut forms) = (self.fold_case, Vec::new());
        cut(&self.into_file(Path::new("")), fold_case, 0, &mut forms)?;
        Ok(forms)
    }

    pub(crate) fn into_file(self, path: &Path) -> File {
        let mut file = File::new(path, Text::exact(self.text));
        file.skipped = self.skipped;
        file
    }
}

/// Adds the forms of `file` to `parts`, each of which gets about so many `bytes`.
fn cut(file: &File, fold_case: bool, bytes: usize, parts: &mut Vec<Part>) -> Result<()> {
    let mut arena = SyntaxArena::default();
    let mut reader = Reader::new(file, &mut arena, fold_case);
    loop {
        let (start, fold_case) = (reader.lexer.here(), reader.lexer.fold_case);
        if reader.next_datum()?.is_none() {
            return Ok(());
        }
        *reader.arena = SyntaxArena::default();
        let text = file.slice(reader.lexer.span_from(start));
        match parts.last_mut() {
            Some(last) if last.text.len() < bytes => last.text += text,
            _ => {
                let position = file.position(start);
                parts.push(Part {
                    text: text.to_owned(),
                    skipped: (position.line - 1, position.column - 1),
                    fold_case,
                });
            }
        }
    }
}
