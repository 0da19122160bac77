//! The files that `load` reads.
//!
//! A file is cut into the texts of its forms, which the evaluator sends back one at a time. So the
//! expander remembers nothing of a load that is under way, however that ends.

use std::path::Path;

use hrac_ir::{Constant, LiteralData};

use super::{State, count};
use crate::decode::Text;
use crate::error::Result;
use crate::read::{read, read_each};
use crate::syntax::{Datum, Syntax, SyntaxArena};

impl State {
    /// The answer to `(open NAME NEIGHBOUR...)`. A file that the current directory lacks is sought
    /// beside each neighbour.
    pub(super) fn open(&mut self, operands: &[Syntax]) -> Option<Syntax> {
        let names = operands
            .iter()
            .map(|&it| self.expander.arena.string(it).map(Path::new));
        let names: Vec<_> = names.collect::<Option<_>>()?;
        let (&name, neighbours) = names.split_first()?;
        let beside = neighbours
            .iter()
            .filter_map(|it| Some(it.parent()?.join(name)));
        let mut paths = std::iter::once(name.to_owned()).chain(beside);
        let path = paths.find(|it| it.exists()).unwrap_or(name.to_owned());
        let text = match Text::load(&path) {
            Ok(text) => text,
            Err(message) => return Some(self.string(message)),
        };

        let file = self.expander.sources.add(&path, text, None).ok()?;
        let mut forms = Vec::new();
        let outcome = read_each(file, &mut SyntaxArena::default(), false, |found| {
            let text = file.slice(found.span).to_owned();
            forms.push((file.position(found.span), found.fold_case, text));
        });
        let path = self.string(path.to_string_lossy().into());
        let head = self.expander.arena.add_symbol("read", self.nowhere);
        let mut items = vec![path];
        for (position, fold_case, text) in forms {
            let skipped =
                [position.line, position.column].map(|it| Constant::Fixnum((it - 1).into()));
            let [lines, columns] = skipped.map(|it| self.datum(Datum::Immediate(it)));
            let fold_case = self.datum(Datum::Immediate(Constant::Boolean(fold_case)));
            let task = [head, path, lines, columns, fold_case, self.string(text)];
            items.push(self.expander.arena.add_list(&task, None, self.nowhere));
        }
        if let Err(error) = outcome {
            items.push(self.string(self.describe(error)));
        }
        Some(self.expander.arena.add_list(&items, None, self.nowhere))
    }

    /// The forms of `(read PATH LINES COLUMNS FOLD-CASE? TEXT)`.
    pub(super) fn read(&mut self, operands: &[Syntax]) -> Option<Result<Vec<Syntax>>> {
        let &[path, lines, columns, fold_case, text] = operands else {
            return None;
        };
        let arena = &mut self.expander.arena;
        let (content, lossy) = (arena.string(text)?.to_owned().into(), false);
        let path = Path::new(arena.string(path)?);
        let file = self
            .expander
            .sources
            .add(path, Text { content, lossy }, None)
            .ok()?;
        file.skipped = (count(arena, lines)? as u32, count(arena, columns)? as u32);
        let fold_case = *arena.datum(fold_case) == Datum::Immediate(Constant::Boolean(true));
        Some(read(file, arena, fold_case))
    }

    pub(super) fn string(&mut self, text: String) -> Syntax {
        self.datum(Datum::Object(LiteralData::String(text).into()))
    }

    pub(super) fn datum(&mut self, datum: Datum) -> Syntax {
        self.expander.arena.add(datum, self.nowhere)
    }
}
