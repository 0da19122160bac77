//! Numbers the fields that a program uses as discriminants, and the constants that it tests them for.

use std::collections::BTreeMap;

use fixedbitset::FixedBitSet;
use hrac_ir::{Constant, Label, LiteralData, Module};
use rustc_hash::FxHashMap;

use crate::analysis::spell;
use crate::automata::{Discriminant, Letter, Paths, Step, Test};

/// Where an object has a discriminant.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) struct Field {
    /// The link to the object that has it, unless that is the same. So the key of an entry
    /// discriminates the pair of an association list that holds the entry.
    pub(crate) via: Option<Label>,
    pub(crate) letter: Letter,
}

#[derive(Default)]
pub(crate) struct Discriminants {
    /// For each field, its constants. The value of one is one more than its index.
    fields: Vec<(Field, Vec<Constant>)>,
    numbers: FxHashMap<Field, u16>,
    values: FxHashMap<(u16, Key), u16>,
}

/// Strings with the same characters are one constant.
#[derive(PartialEq, Eq, Hash)]
enum Key {
    Text(String),
    Other(Constant),
}

impl Key {
    fn of(constant: Constant, module: &Module) -> Key {
        match constant {
            Constant::Literal(it) if let LiteralData::String(text) = &module.literals[it] => {
                Key::Text(text.clone())
            }
            _ => Key::Other(constant),
        }
    }
}

impl Discriminants {
    /// The value that stands for whatever has none of its own.
    pub(crate) const OTHER: u16 = 0;

    /// Gives `constant` a value of its own in `field`. None if the numbers have run out.
    pub(super) fn add(
        &mut self,
        field: Field,
        constant: Constant,
        module: &Module,
    ) -> Option<Discriminant> {
        if !self.numbers.contains_key(&field) {
            self.numbers
                .insert(field, self.fields.len().try_into().ok()?);
            self.fields.push((field, Vec::new()));
        }
        let known = self.of(field, constant, module)?;
        if known.value != Discriminants::OTHER {
            return Some(known);
        }
        let constants = &mut self.fields[usize::from(known.field)].1;
        let value = u16::try_from(constants.len() + 1).ok()?;
        constants.push(constant);
        self.values
            .insert((known.field, Key::of(constant, module)), value);
        Some(Discriminant { value, ..known })
    }

    /// The discriminant of an object whose `field` holds `constant`, if the field is one.
    pub(super) fn of(
        &self,
        field: Field,
        constant: Constant,
        module: &Module,
    ) -> Option<Discriminant> {
        let field = *self.numbers.get(&field)?;
        let value = self.values.get(&(field, Key::of(constant, module)));
        let value = value.copied().unwrap_or(Discriminants::OTHER);
        Some(Discriminant { field, value })
    }

    /// The field with this number.
    pub(crate) fn field(&self, field: u16) -> Field {
        self.fields[usize::from(field)].0
    }

    /// The constant that has this value; none for [`Discriminants::OTHER`].
    pub(crate) fn constant(&self, Discriminant { field, value }: Discriminant) -> Option<Constant> {
        let index = usize::from(value).checked_sub(1)?;
        Some(self.fields[usize::from(field)].1[index])
    }

    /// A step, or a test such as `[car=pass]` or `[car≠skip,fail]`.
    pub(crate) fn spell(&self, step: Step, module: &Module) -> String {
        let Step::Test(test @ Test { field, .. }) = step else {
            return spell(step, module);
        };
        let name = |value| match self.constant(Discriminant { field, value }) {
            Some(Constant::Fixnum(number)) => number.to_string(),
            Some(Constant::Boolean(truth)) => if truth { "#t" } else { "#f" }.to_owned(),
            Some(Constant::Char(character)) => format!("{character:?}"),
            Some(Constant::Literal(literal)) => match &module.literals[literal] {
                LiteralData::Symbol(name) => name.clone(),
                LiteralData::String(text) => format!("{text:?}"),
                _ => unreachable!("no other literal discriminates"),
            },
            _ => "other".to_owned(),
        };
        let names = Vec::from_iter(test.values().map(name)).join(",");
        let Field { via, letter } = self.field(field);
        let via = via.map_or_else(String::new, |it| format!("{}.", module.labels[it].name));
        let field = spell(Step::Forward(letter), module);
        let relation = if test.excludes { '≠' } else { '=' };
        format!("[{via}{field}{relation}{names}]")
    }
}

/// A set of the values of one field.
#[derive(Clone, PartialEq)]
pub(super) struct Values {
    listed: FixedBitSet,
    /// Whether the set has all values but the listed ones.
    excludes: bool,
}

impl Values {
    pub(super) fn of(values: &[u16]) -> Values {
        let listed = values.iter().copied().map(usize::from).collect();
        let excludes = false;
        Values { listed, excludes }
    }

    pub(super) fn all() -> Values {
        Values::of(&[]).complement()
    }

    pub(super) fn is_all(&self) -> bool {
        self.excludes && self.listed.is_clear()
    }

    pub(super) fn complement(self) -> Values {
        let excludes = !self.excludes;
        Values { excludes, ..self }
    }

    pub(super) fn intersection(mut self, other: Values) -> Values {
        match (self.excludes, other.excludes) {
            (false, false) => self.listed.intersect_with(&other.listed),
            (false, true) => self.listed.difference_with(&other.listed),
            (true, false) => return other.intersection(self),
            (true, true) => self.listed.union_with(&other.listed),
        }
        self
    }

    pub(super) fn union(self, other: Values) -> Values {
        let neither = self.complement().intersection(other.complement());
        neither.complement()
    }

    /// The paths that an object passes if its `field` has one of these values.
    pub(super) fn test(&self, field: u16, discriminants: &Discriminants) -> Paths {
        let mut words = BTreeMap::<u16, u64>::new();
        for value in self.listed.ones().map(|it| it as u16) {
            let bit = value % Test::WIDTH;
            *words.entry(value - bit).or_default() |= 1 << bit;
        }
        let tests = words.into_iter().map(|(first, listed)| {
            Paths::step(Step::Test(Test {
                field,
                first,
                listed,
                excludes: self.excludes,
                is_minor: discriminants.field(field).via.is_some(),
            }))
        });
        if self.excludes {
            tests.fold(Paths::here(), |all, test| all.then(&test))
        } else {
            tests.fold(Paths::none(), |any, test| any.or(&test))
        }
    }
}
