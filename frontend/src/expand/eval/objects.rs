//! The table of objects that the expander shares with the evaluator, and their text.
//!
//! An atom is written as `write` would. A pair is `(CAR . CDR)` and a vector is `#(ELEMENT...)`,
//! where each part is an index into the table. Any other object is `(#f)`.

use std::fmt::Write;
use std::rc::Rc;

use hrac_ir::{Constant, LiteralData};
use rustc_hash::FxHashMap;

use crate::span::Span;
use crate::syntax::{Datum, Syntax, SyntaxArena};

#[derive(Default)]
pub(super) struct Objects {
    entries: Vec<Syntax>,
    indices: FxHashMap<Syntax, usize>,
    /// How many entries the evaluator has.
    shared: usize,
}

impl Objects {
    pub(super) fn len(&self) -> usize {
        self.entries.len()
    }

    pub(super) fn truncate(&mut self, length: usize) {
        for syntax in self.entries.drain(length..) {
            self.indices.remove(&syntax);
        }
        self.shared = length;
    }

    /// The index of `syntax`, which joins the table if it is new.
    pub(super) fn index(&mut self, syntax: Syntax) -> usize {
        *self.indices.entry(syntax).or_insert_with(|| {
            self.entries.push(syntax);
            self.entries.len() - 1
        })
    }

    /// Adds the `objects` that have been read into `text`, and gives the first.
    pub(super) fn receive(
        &mut self,
        text: &SyntaxArena,
        objects: &[Syntax],
        arena: &mut SyntaxArena,
        span: Span,
    ) -> Option<Syntax> {
        let first = self.len();
        for _ in objects {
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
    pub(super) fn send(&mut self, arena: &SyntaxArena) -> String {
        let mut text = String::new();
        while let Some(&syntax) = self.entries.get(self.shared) {
            self.shared += 1;
            text += &match *arena.datum(syntax) {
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

fn atom(datum: &Datum) -> String {
    match datum {
        Datum::Immediate(Constant::Fixnum(number)) => number.to_string(),
        Datum::Immediate(Constant::Boolean(truth)) => if *truth { "#t" } else { "#f" }.to_owned(),
        Datum::Immediate(Constant::Char(character)) => format!("#\\x{:x}", u32::from(*character)),
        Datum::Immediate(Constant::Empty) => "()".to_owned(),
        Datum::Complex(parts) => {
            let [real, imaginary] = parts.each_ref().map(atom);
            let sign = if imaginary.starts_with(['+', '-']) {
                ""
            } else {
                "+"
            };
            format!("{real}{sign}{imaginary}i")
        }
        Datum::Object(object) => literal(object),
        _ => "(#f)".to_owned(),
    }
}

fn literal(data: &LiteralData) -> String {
    match data {
        LiteralData::Symbol(name) => quoted(name, '|'),
        LiteralData::String(text) => quoted(text, '"'),
        LiteralData::Bignum(number) => number.to_string(),
        LiteralData::Ratio(number) => number.to_string(),
        LiteralData::Flonum(bits) => match f64::from_bits(*bits) {
            f64::INFINITY => "+inf.0".to_owned(),
            f64::NEG_INFINITY => "-inf.0".to_owned(),
            number if number.is_nan() => "+nan.0".to_owned(),
            number => format!("{number:e}"),
        },
        LiteralData::Bytevector(bytes) => {
            let bytes = bytes.iter().map(|byte| format!("{byte} "));
            format!("#u8({})", String::from_iter(bytes))
        }
        LiteralData::Pair(_) | LiteralData::Vector(_) => unreachable!("a datum has its own"),
    }
}

/// A string or a symbol, between two of `mark`.
pub(super) fn quoted(text: &str, mark: char) -> String {
    let mut written = String::from(mark);
    for character in text.chars() {
        if character == mark || character == '\\' || character.is_control() {
            write!(written, "\\x{:x};", u32::from(character)).expect("a string takes text");
        } else {
            written.push(character);
        }
    }
    written.push(mark);
    written
}
