//! Numbers the fields that a program uses as discriminants, and the symbols that it tests them for.

use hrac_ir::{Constant, Literal, LiteralData, Module};

use crate::analysis::spell;
use crate::automata::{Discriminant, Letter, Step, Test};

/// For each field, its symbols. A [`Discriminant`]'s value is one more than its symbol's index.
#[derive(Default)]
pub(crate) struct Discriminants(Vec<(Letter, Vec<Literal>)>);

impl Discriminants {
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
        if !symbols.contains(&symbol) && symbols.len() + 1 < max_values.min(Discriminant::VALUES) {
            symbols.push(symbol);
        }
        let value = self.of(number, Constant::Literal(symbol)).value;
        // What is not this symbol may be another that shares its value.
        let excluded = u64::from(value != Discriminants::OTHER) << value;
        Some([1 << value, !excluded].map(|values| Test {
            field: number,
            values,
        }))
    }

    pub(super) fn fields(&self) -> impl Iterator<Item = (u8, Letter)> {
        (0..=u8::MAX).zip(self.0.iter().map(|&(field, _)| field))
    }

    /// The discriminant of an object whose field with this number holds `constant`.
    pub(super) fn of(&self, field: u8, constant: Constant) -> Discriminant {
        let is_it = |&(_, symbol): &(Discriminant, Literal)| constant == Constant::Literal(symbol);
        let named = self
            .symbols(field)
            .find(is_it)
            .map(|(discriminant, _)| discriminant);
        let value = Discriminants::OTHER;
        named.unwrap_or(Discriminant { field, value })
    }

    /// The links that the field with this number is.
    pub(crate) fn letter(&self, field: u8) -> Letter {
        self.0[usize::from(field)].0
    }

    /// The symbols of a field that have values of their own.
    pub(crate) fn symbols(&self, field: u8) -> impl Iterator<Item = (Discriminant, Literal)> {
        let symbols = self.0[usize::from(field)].1.iter().zip(1..);
        symbols.map(move |(&symbol, value)| (Discriminant { field, value }, symbol))
    }

    /// A step, or a test such as `[car=pass]` or `[car≠skip,fail]`.
    pub(crate) fn spell(&self, step: Step, module: &Module) -> String {
        let Step::Test(test) = step else {
            return spell(step, module);
        };
        let excludes = test.values >> Discriminants::OTHER & 1 == 1;
        let listed = self
            .symbols(test.field)
            .filter(|&(discriminant, _)| test.may_pass(Some(discriminant)) != excludes);
        let names = listed.filter_map(|(_, symbol)| match &module.literals[symbol] {
            LiteralData::Symbol(name) => Some(name.as_str()),
            _ => None,
        });
        let field = spell(Step::Forward(self.letter(test.field)), module);
        let relation = if excludes { '≠' } else { '=' };
        format!("[{field}{relation}{}]", Vec::from_iter(names).join(","))
    }
}
