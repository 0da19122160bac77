//! The program's own words for the roots, the links and the sites of a census.

use std::collections::{BTreeMap, BTreeSet};
use std::fmt;

use hrac_abi::census::{Census, Link};
use serde::Serialize;

use crate::ir::{
    Func, Function, Global, Label, Module, Name, Op, Position, ShapeKind, Site, Value,
};

pub(super) struct Vocabulary<'a> {
    written: &'a Module,
    pub(super) module: &'a Module,
    /// By the names of its shape and of itself, how each field that is ever touched is reached.
    fields: BTreeMap<(&'a str, &'a str), Access<'a>>,
}

#[derive(Default)]
struct Access<'a> {
    /// Whether the program's own code touches it.
    is_own: bool,
    accessor: Option<&'a str>,
}

/// A variable, or a value that has none.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord, Serialize)]
pub(super) struct Root {
    pub(super) name: String,
    /// The waiting procedure that has it; none at the top level.
    pub(super) procedure: Option<String>,
    /// If the optimiser has replaced the variable's object by its fields, the one that is meant.
    #[serde(skip)]
    pub(super) field: Option<Word>,
}

/// One step of a path.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Word {
    pub(super) text: String,
    pub(super) kind: WordKind,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum WordKind {
    /// To a field that the program names, or to one slot.
    Field,
    /// To the car or the cdr of one pair.
    Half,
    /// To any of many parts.
    Each,
    /// Into an object of the library, whose own structure is left out.
    Contents,
}

impl<'a> Vocabulary<'a> {
    /// `module` is the compiled one. Inlining may have removed the calls that name its fields.
    pub(super) fn new(written: &'a Module, module: &'a Module) -> Vocabulary<'a> {
        let mut fields = BTreeMap::<_, Access>::new();
        for function in written.functions.values() {
            for (_, inst) in function.insts() {
                let (Op::Get(label) | Op::Set(label) | Op::Load(label) | Op::Store(label)) =
                    inst.op
                else {
                    continue;
                };
                let access = fields.entry(field_names(written, label)).or_default();
                access.is_own |= !function.library;
                if !function.library && matches!(inst.op, Op::Get(_) | Op::Load(_)) {
                    access.accessor = access.accessor.or(written.sites[inst.site].who.as_deref());
                }
            }
        }
        Vocabulary {
            written,
            module,
            fields,
        }
    }

    pub(super) fn root(&self, link: Link) -> Root {
        let top_level = |name: &str| Root {
            name: name.into(),
            procedure: None,
            field: None,
        };
        match link {
            Link::Global(global) => top_level(&self.module.globals[Global::from_u32(global)].name),
            Link::Variable {
                function,
                value,
                call,
            } => self.variable(
                Func::from_u32(function),
                Value::from_u32(value),
                Site::from_u32(call),
            ),
            Link::Allocation(site) => self.result(Site::from_u32(site)),
            Link::Literal => top_level("a literal"),
            Link::Other | Link::Field(_) | Link::Slot(_) => top_level("the runtime"),
        }
    }

    /// The steps from its root to `node`.
    pub(super) fn path(&self, census: &Census, node: u16) -> Vec<Word> {
        let nodes = Vec::from_iter(
            census
                .ancestors(node)
                .map(|it| census.nodes[usize::from(it)]),
        );
        let mut path: Vec<Word> = Vec::new();
        for pair in nodes.windows(2).rev() {
            let is_inside = path.last().is_some_and(|it| it.kind == WordKind::Contents);
            let words = self.step(pair[0].link, pair[1].repeats);
            let is_own = |word: &Word| {
                word.kind == WordKind::Field && !matches!(pair[0].link, Link::Slot(_))
            };
            // A variable that is assigned lives in a box, whose field has the same name.
            let is_box = |word: &Word| {
                path.last()
                    .is_some_and(|it| it.text == format!("captured {}", word.text))
            };
            if words
                .last()
                .is_some_and(|word| (!is_inside || is_own(word)) && !is_box(word))
            {
                path.extend(words);
            }
        }
        path
    }

    pub(super) fn position(&self, site: u32) -> Option<&'a Position> {
        self.module
            .sites
            .get(Site::from_u32(site))?
            .position
            .as_ref()
    }

    pub(super) fn who(&self, site: u32) -> Option<&'a str> {
        self.module.sites.get(Site::from_u32(site))?.who.as_deref()
    }

    /// The positions of the sites that `coverage` marks, and of the inlined calls that they are in.
    pub(super) fn positions_run(&self, coverage: &[u8]) -> BTreeSet<&'a Position> {
        let module = self.module;
        let covered = module
            .sites
            .keys()
            .zip(coverage)
            .filter(|&(_, &has_run)| has_run != 0);
        let sites = covered.flat_map(|(site, _)| module.enclosing_sites(site));
        sites
            .filter_map(|site| module.sites[site].position.as_ref())
            .collect()
    }

    /// `repeats` says whether the object that has the link is one of a chain or a tree.
    fn step(&self, link: Link, repeats: bool) -> Vec<Word> {
        let word = |text: String, kind| Word { text, kind };
        let label = match link {
            Link::Field(label) => Label::from_u32(label),
            Link::Slot(index) => return vec![word(format!("slot {index}"), WordKind::Field)],
            Link::Variable { .. } => {
                return vec![word(self.root(link).to_string(), WordKind::Field)];
            }
            _ => return Vec::new(),
        };
        let (shape, field) = field_names(self.module, label);
        let access = self.fields.get(&(shape, field));
        let kind = self.module.labels[label]
            .shape
            .map(|it| &self.module.shapes[it].kind);
        let last = match kind {
            None => return vec![word("each element".into(), WordKind::Each)],
            _ if label == Label::CAR && repeats => {
                return vec![word("each element".into(), WordKind::Each)];
            }
            Some(ShapeKind::Pair) => return vec![word(field.into(), WordKind::Half)],
            _ if access.is_some_and(|it| !it.is_own) => {
                return vec![word(format!("contents of the {shape}"), WordKind::Contents)];
            }
            Some(ShapeKind::Closure(_)) => format!("captured {field}"),
            Some(ShapeKind::Record) => access.and_then(|it| it.accessor).unwrap_or(field).into(),
        };
        let each = repeats.then(|| word(format!("each {shape}"), WordKind::Each));
        each.into_iter()
            .chain([word(last, WordKind::Field)])
            .collect()
    }

    fn variable(&self, func: Func, value: Value, call: Site) -> Root {
        let function = &self.module.functions[func];
        let definition = function
            .insts()
            .find(|(_, inst)| inst.result == Some(value));
        let made_at = definition.map(|(_, inst)| inst.site);
        match (&function.values[value].name, made_at) {
            (Some(name), _) if !function.library => {
                let (name, field) = self.split(name);
                let procedure = self.owner(name, func, call).map(|it| it.to_string());
                Root {
                    name: name.into(),
                    procedure,
                    field,
                }
            }
            (_, Some(site)) if self.position(site.as_u32()).is_some() => self.result(site),
            _ => Root {
                name: format!("a temporary of {}", self.describe(call)),
                procedure: None,
                field: None,
            },
        }
    }

    /// Of the procedures that share a frame of `func` at `call`, the one that has `variable`.
    /// None if it is of the top level, and has only been passed to the others.
    fn owner(&self, variable: &str, func: Func, call: Site) -> Option<&Name> {
        let own = &self.module.functions[func].name;
        let inlined = self.module.inlined_calls(call).map(|it| &it.procedure);
        let procedures = Vec::from_iter(inlined.chain([own]));
        let outermost = procedures
            .into_iter()
            .rfind(|it| self.has_variable(it, variable));
        let is_global = self
            .written
            .globals
            .values()
            .any(|it| *it.name == *variable);
        let owner = outermost.or((!is_global).then_some(own));
        owner.filter(|&it| func != self.module.main || it != own)
    }

    /// The two parts of a name such as `editor/versions`, which scalar replacement has made.
    fn split<'n>(&self, name: &'n str) -> (&'n str, Option<Word>) {
        let mut values = self
            .written
            .functions
            .values()
            .flat_map(|it| it.values.values());
        let is_written = values.any(|it| it.name.as_deref() == Some(name));
        let Some((variable, field)) = name.split_once('/').filter(|_| !is_written) else {
            return (name, None);
        };
        let named = self.fields.iter().filter(|((_, other), _)| *other == field);
        let text = named
            .flat_map(|(_, access)| access.accessor)
            .next()
            .unwrap_or(field)
            .into();
        (
            variable,
            Some(Word {
                text,
                kind: WordKind::Field,
            }),
        )
    }

    /// The result of the expression at `site`, by the variable that it is bound to if there is one.
    fn result(&self, site: Site) -> Root {
        let bound = self.written.functions.iter().find_map(|(func, function)| {
            let mut insts = function.insts().map(|(_, inst)| inst);
            let name = insts.find_map(|inst| {
                let is_it = self.written.sites[inst.site] == self.module.sites[site];
                function.values[inst.result.filter(|_| is_it)?]
                    .name
                    .as_ref()
            });
            let procedure = (func != self.written.main).then(|| function.name.to_string());
            Some(Root {
                name: name.filter(|_| !function.library)?.to_string(),
                procedure,
                field: None,
            })
        });
        bound.unwrap_or_else(|| Root {
            name: format!("the result of {}", self.describe(site)),
            procedure: None,
            field: None,
        })
    }

    fn describe(&self, site: Site) -> String {
        match (self.who(site.as_u32()), self.position(site.as_u32())) {
            (Some(who), Some(position)) => format!("`{who}` at {position}"),
            (None, Some(position)) => format!("the expression at {position}"),
            (_, None) => "the library".into(),
        }
    }

    fn has_variable(&self, procedure: &Name, variable: &str) -> bool {
        // What is read from a global has the global's name.
        let has_it = |function: &Function| {
            let reads = function
                .insts()
                .filter(|(_, inst)| matches!(inst.op, Op::GlobalGet(_)));
            let reads = BTreeSet::from_iter(reads.flat_map(|(_, inst)| inst.result));
            function.values.iter().any(|(value, data)| {
                data.name.as_deref() == Some(variable) && !reads.contains(&value)
            })
        };
        self.written
            .functions
            .values()
            .any(|it| it.name == *procedure && has_it(it))
    }
}

fn field_names(module: &Module, label: Label) -> (&str, &str) {
    let data = &module.labels[label];
    (
        data.shape
            .map_or("vector", |shape| &module.shapes[shape].name),
        &data.name,
    )
}

impl fmt::Display for Root {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(&self.name)?;
        self.procedure
            .iter()
            .try_for_each(|procedure| write!(formatter, " in {procedure}"))?;
        self.field
            .iter()
            .try_for_each(|field| write!(formatter, " → {}", field.text))
    }
}
