//! Numbers the fields that a program uses as tags, and the symbols that it tests them for.

use hrac_ir::{Constant, Literal, LiteralData, Module};

use crate::analysis::paths::spell;
use crate::automata::{Letter, Step, Tag, Test};

/// For each field, its symbols. The value of a [`Tag`] is one more than its symbol's index.
#[derive(Default)]
pub(crate) struct Tags(Vec<(Letter, Vec<Literal>)>);

impl Tags {
    /// The value that stands for whatever has none of its own.
    pub(crate) const OTHER: u8 = 0;

    /// The tests that pass if `field` is `symbol`, and if it is not. None if there are too many fields.
    pub(super) fn add(
        &mut self,
        field: Letter,
        symbol: Literal,
        max_values: usize,
    ) -> Option<[Test; 2]> {
        let index = self.0.iter().position(|&(known, _)| known == field);
        let number = u8::try_from(index.unwrap_or(self.0.len())).ok()?;
        self.0
            .extend(index.is_none().then_some((field, Vec::new())));
        let symbols = &mut self.0[usize::from(number)].1;
        if !symbols.contains(&symbol) && symbols.len() + 1 < max_values.min(Tag::VALUES) {
            symbols.push(symbol);
        }
        let value = self.of(number, Constant::Literal(symbol)).value;
        // What is not this symbol may be another that shares its value.
        let excluded = u64::from(value != Tags::OTHER) << value;
        Some([1 << value, !excluded].map(|values| Test {
            field: number,
            values,
        }))
    }

    pub(super) fn fields(&self) -> impl Iterator<Item = (u8, Letter)> {
        (0..=u8::MAX).zip(self.0.iter().map(|&(field, _)| field))
    }

    /// The tag of an object whose field with this number holds `constant`.
    pub(super) fn of(&self, field: u8, constant: Constant) -> Tag {
        let is_it = |&(_, symbol): &(Tag, Literal)| constant == Constant::Literal(symbol);
        let named = self.symbols(field).find(is_it).map(|(tag, _)| tag);
        let value = Tags::OTHER;
        named.unwrap_or(Tag { field, value })
    }

    /// The links that the field with this number is.
    pub(crate) fn letter(&self, field: u8) -> Letter {
        self.0[usize::from(field)].0
    }

    /// The symbols of a field that have values of their own.
    pub(crate) fn symbols(&self, field: u8) -> impl Iterator<Item = (Tag, Literal)> {
        let symbols = self.0[usize::from(field)].1.iter().zip(1..);
        symbols.map(move |(&symbol, value)| (Tag { field, value }, symbol))
    }

    /// A step, or a test such as `[car=pass]` or `[car≠skip,fail]`.
    pub(crate) fn spell(&self, step: Step, module: &Module) -> String {
        let Step::Test(test) = step else {
            return spell(step, module);
        };
        let excludes = test.values >> Tags::OTHER & 1 == 1;
        let listed = self
            .symbols(test.field)
            .filter(|&(tag, _)| test.may_pass(Some(tag)) != excludes);
        let names = listed.filter_map(|(_, symbol)| match &module.literals[symbol] {
            LiteralData::Symbol(name) => Some(name.as_str()),
            _ => None,
        });
        let field = spell(Step::Forward(self.letter(test.field)), module);
        let relation = if excludes { '≠' } else { '=' };
        format!("[{field}{relation}{}]", Vec::from_iter(names).join(","))
    }
}
