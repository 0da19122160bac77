//! Gives every entity a name of its own: its name in the source, and `.1`, `.2` and so on where
//! that is taken. Handles play no part, so a small change to a module changes its text little.

use std::ops::Index;

use cranelift_entity::{EntityRef, SecondaryMap};
use rustc_hash::FxHashMap;

use super::words::{float, quoted_if_needed};
use crate::{Func, Function, Global, Label, Literal, LiteralData, Module, Shape, Value};

/// How much of a string goes into the name of its literal.
const MAX_LITERAL_NAME_CHARACTERS: usize = 24;

/// What the text form calls each value of a function, such as `%xs`, `%xs.1` or `%7`.
///
/// A pass uses it to speak of values in [`Function::notes`].
#[derive(Clone, Debug)]
pub struct ValueNames(Table<Value>);

impl ValueNames {
    /// Names the values of `function`. Those without a source name are numbered by their index
    /// among all definitions, which after [`Function::compact`] is their handle.
    pub fn new(function: &Function) -> ValueNames {
        let mut table = Table::new();
        let mut counts = NameCounts::default();
        let definitions = function.blocks.values().flat_map(|data| data.definitions());
        for (number, value) in definitions.enumerate() {
            if let Some(data) = function.values.get(value) {
                table.0[value] = Some(match &data.name {
                    Some(name) => counts.unique("%", name),
                    None => format!("%{number}"),
                });
            }
        }
        ValueNames(table)
    }
}

impl Index<Value> for ValueNames {
    type Output = str;

    fn index(&self, value: Value) -> &str {
        &self.0[value]
    }
}

/// What the text form calls the entities of a module.
pub(super) struct Names {
    pub(super) functions: Table<Func>,
    pub(super) globals: Table<Global>,
    pub(super) shapes: Table<Shape>,
    pub(super) literals: Table<Literal>,
    /// With their shape, as in `!point:x`.
    pub(super) labels: Table<Label>,
    /// Without their shape.
    pub(super) fields: Table<Label>,
}

impl Names {
    pub(super) fn new(module: &Module) -> Names {
        // The user's functions get the plain names.
        let mut functions: Vec<_> = module.functions.iter().collect();
        functions.sort_by_key(|(_, function)| function.library);
        let functions = functions.into_iter().map(|(key, data)| (key, &data.name));
        let globals = module.globals.iter().map(|(key, data)| (key, &data.name));
        let shapes = module.shapes.iter().map(|(key, data)| (key, &data.name));
        let literals = module.literals.iter();
        let literals = literals.map(|(key, data)| (key, literal_name(data)));
        let mut names = Names {
            functions: Table::of("@", functions),
            globals: Table::of("$", globals),
            shapes: Table::of("!", shapes),
            literals: Table::of("#", literals),
            labels: Table::new(),
            fields: Table::new(),
        };
        names.labels.0[Label::ELEMENT] = Some("element".to_owned());
        for (shape, data) in &module.shapes {
            let mut counts = NameCounts::default();
            let is_valid = |&label: &Label| module.labels.is_valid(label);
            for label in data.labels().take_while(is_valid) {
                let field = counts.unique("", &module.labels[label].name);
                names.labels.0[label] = Some(match shape {
                    Shape::PAIR => field.clone(),
                    _ => format!("{}:{field}", &names.shapes[shape]),
                });
                names.fields.0[label] = Some(field);
            }
        }
        names
    }
}

fn literal_name(literal: &LiteralData) -> String {
    match literal {
        LiteralData::Symbol(name) => name.clone(),
        LiteralData::String(text) => text.chars().take(MAX_LITERAL_NAME_CHARACTERS).collect(),
        LiteralData::Flonum(bits) => float(*bits),
        other => other.kind().to_string(),
    }
}

/// The names of one type of entity. Broken IR must print too, so any handle has one.
#[derive(Clone, Debug)]
pub(super) struct Table<K: EntityRef>(SecondaryMap<K, Option<String>>);

impl<K: EntityRef> Table<K> {
    fn new() -> Table<K> {
        Table(SecondaryMap::new())
    }

    fn of(sigil: &str, entities: impl Iterator<Item = (K, impl AsRef<str>)>) -> Table<K> {
        let mut table = Table::new();
        let mut counts = NameCounts::default();
        for (key, name) in entities {
            table.0[key] = Some(counts.unique(sigil, name.as_ref()));
        }
        table
    }
}

impl<K: EntityRef> Index<K> for Table<K> {
    type Output = str;

    fn index(&self, key: K) -> &str {
        self.0[key].as_deref().unwrap_or("<undefined>")
    }
}

/// How often each name has been given out.
#[derive(Default)]
struct NameCounts(FxHashMap<String, usize>);

impl NameCounts {
    fn unique(&mut self, sigil: &str, name: &str) -> String {
        let count = self.0.entry(name.to_owned()).or_default();
        *count += 1;
        match *count - 1 {
            0 => format!("{sigil}{}", quoted_if_needed(name)),
            earlier => format!("{sigil}{}.{earlier}", quoted_if_needed(name)),
        }
    }
}
