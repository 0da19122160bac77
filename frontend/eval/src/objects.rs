//! The table of objects that the expander shares with the evaluator, and their text.
//!
//! An atom is written as `write` would. A pair is `(CAR . CDR)` and a vector is `#(ELEMENT...)`,
//! where each part is an index into the table. An object that an earlier exchange kept is
//! `(#t . SLOT)`, the end of file is `(#f eof)`, and any other is `(#f)`.

use std::rc::Rc;

use hrac_frontend::session::{Datum, Syntax, SyntaxArena};
use hrac_ir::Constant;
use rustc_hash::FxHashMap;

use crate::places::Places;
use crate::text::{atom, quoted};

#[derive(Default)]
pub(crate) struct Objects {
    entries: Vec<Syntax>,
    indices: FxHashMap<Syntax, usize>,
    /// How many entries the evaluator has.
    shared: usize,
}

impl Objects {
    pub(crate) fn len(&self) -> usize {
        self.entries.len()
    }

    pub(crate) fn truncate(&mut self, length: usize) {
        for syntax in self.entries.drain(length..) {
            self.indices.remove(&syntax);
        }
        self.shared = length;
    }

    /// The index of `syntax`, which joins the table if it is new.
    pub(crate) fn index(&mut self, syntax: Syntax) -> usize {
        *self.indices.entry(syntax).or_insert_with(|| {
            self.entries.push(syntax);
            self.entries.len() - 1
        })
    }

    /// Adds the `objects` that have been read into `text`, and gives the first.
    pub(crate) fn receive(
        &mut self,
        text: &SyntaxArena,
        objects: &[Syntax],
        arena: &mut SyntaxArena,
    ) -> Option<Syntax> {
        let first = self.len();
        for &object in objects {
            let span = text.span(object);
            self.index(arena.add(Datum::Immediate(Constant::Unspecified), span));
        }
        self.shared = self.len();
        let entry = |index: &Syntax| match *text.datum(*index) {
            Datum::Immediate(Constant::Fixnum(index)) => self.entries.get(index as usize).copied(),
            _ => None,
        };
        for (&object, &syntax) in objects.iter().zip(&self.entries[first..]) {
            let datum = match text.datum(object) {
                Datum::Identifier(name) => Datum::Identifier(arena.symbol(text.name(*name))),
                Datum::Pair(car, cdr) => match entry(car).zip(entry(cdr)) {
                    Some((car, cdr)) => Datum::Pair(car, cdr),
                    None => continue,
                },
                Datum::Vector(items) => {
                    Datum::Vector(Rc::new(items.iter().map(entry).collect::<Option<_>>()?))
                }
                atom => atom.clone(),
            };
            arena.set(syntax, datum);
        }
        self.entries.get(first).copied()
    }

    /// The text of the entries that the evaluator lacks, with all their parts.
    pub(crate) fn send(&mut self, arena: &SyntaxArena, places: &Places) -> String {
        let mut text = String::new();
        while let Some(&syntax) = self.entries.get(self.shared) {
            self.shared += 1;
            text += &match *arena.datum(syntax) {
                _ if let Some(&slot) = places.constants.get(&syntax)
                    && places.is_at_hand(slot) =>
                {
                    format!("(#t . {slot})")
                }
                Datum::Pair(car, cdr) => format!("({} . {})", self.index(car), self.index(cdr)),
                Datum::Vector(ref items) => {
                    let indices = items.iter().map(|&item| format!("{} ", self.index(item)));
                    format!("#({})", String::from_iter(indices))
                }
                Datum::Identifier(name) => quoted(arena.name(name), '|'),
                ref other => atom(other),
            };
            text.push(' ');
        }
        text
    }
}
