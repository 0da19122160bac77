//! The program's own words for roots, paths and sites, for the heap profiler.

use std::collections::{BTreeMap, BTreeSet};
use std::fmt;

use hrac_ir::{Func, Function, Inst, Label, Module, Name, Op, Position, ShapeKind, Site, Value};
use serde::Serialize;

use super::retention::Expression;
use super::tables::Tables;
use crate::analysis::definitions;
use crate::manager::{ReplacedField, Report};

/// The words for one compiled module.
pub struct Vocabulary<'a> {
    written: &'a Module,
    module: &'a Module,
    /// What the passes did to make the one from the other.
    report: &'a Report,
    /// By the names of its shape and of itself, how each field that is ever touched is reached.
    fields: BTreeMap<(&'a str, &'a str), Accesses<'a>>,
}

#[derive(Default)]
struct Accesses<'a> {
    /// Whether the program's own code touches it.
    is_own: bool,
    accessor: Option<&'a str>,
}

/// A variable, or a value that has none.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord, Serialize)]
pub struct Root {
    /// The variable, or a phrase for the value.
    pub name: String,
    /// The waiting procedure that has it; none at the top level.
    pub procedure: Option<String>,
    /// Where that is defined, if others have its name.
    #[serde(skip)]
    pub defined_at: Option<Position>,
    /// If the optimiser has replaced the variable's object by its fields, the one that is meant.
    #[serde(skip)]
    pub field: Option<Word>,
}

/// One step of a path, as the runtime sees it.
pub enum Crossing {
    /// To a field. The flag says whether its object is one of a chain or a tree.
    Field(Label, bool),
    /// To the element of a short vector at this index.
    Slot(u32),
    /// To a variable of a frame that a continuation holds.
    Variable(Root),
}

/// One step of a path, as the user reads it.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub struct Word {
    /// How it reads.
    pub text: String,
    /// What it leads to.
    pub kind: WordKind,
}

/// What a [`Word`] leads to.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum WordKind {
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
    pub fn new(written: &'a Module, module: &'a Module, report: &'a Report) -> Vocabulary<'a> {
        let mut fields = BTreeMap::<_, Accesses>::new();
        for function in written.functions.values() {
            for (_, inst) in function.insts() {
                let (Op::Get(label) | Op::Set(label) | Op::Load(label) | Op::Store(label)) =
                    inst.op
                else {
                    continue;
                };
                let access = fields.entry(field_names(written, label)).or_default();
                access.is_own |= !function.library;
                if !function.library && inst.result.is_some() {
                    access.accessor = access.accessor.or(written.sites[inst.site].who.as_deref());
                }
            }
        }
        Vocabulary {
            written,
            module,
            report,
            fields,
        }
    }

    /// The compiled module.
    pub fn module(&self) -> &'a Module {
        self.module
    }

    /// What the passes gave up for want of a budget.
    pub fn cutoffs(&self) -> BTreeMap<&'static str, usize> {
        self.report.cutoffs()
    }

    /// Where `site` is, if it is a site of the program's own.
    pub fn position(&self, site: Site) -> Option<&'a Position> {
        self.module.sites.get(site)?.position.as_ref()
    }

    /// What the expression at `site` calls.
    pub fn who(&self, site: Site) -> Option<&'a str> {
        self.module.sites.get(site)?.who.as_deref()
    }

    /// The positions of the sites that `coverage` marks, and of the inlined calls that they are in.
    pub fn positions_run(&self, coverage: &[u8]) -> BTreeSet<&'a Position> {
        let sites = self.module.sites.keys().zip(coverage);
        let covered = sites.filter(|&(_, &has_run)| has_run != 0);
        let sites = covered.flat_map(|(site, _)| self.module.enclosing_sites(site));
        sites.filter_map(|site| self.position(site)).collect()
    }

    /// The words for a path. They leave out the insides of the library's objects, and boxes.
    pub fn path(&self, crossings: impl Iterator<Item = Crossing>) -> Vec<Word> {
        let mut path: Vec<Word> = Vec::new();
        // The variable that the last word captures. If it is assigned, the field of its box is next.
        let mut captured = None;
        // The steps since the last table, while they are inside it.
        let (tables, mut inside) = (Tables::new(self.module), Vec::new());
        for crossing in crossings {
            match crossing {
                Crossing::Field(label, _) if tables.is_inside(label) || !inside.is_empty() => {
                    inside.push(label)
                }
                Crossing::Slot(_) if !inside.is_empty() => inside.push(Label::ELEMENT),
                _ => {}
            }
            if let Some(half) = tables.half(&inside) {
                inside.clear();
                path.push(Word::new(format!("each {half}"), WordKind::Each));
                continue;
            } else if !inside.is_empty() {
                continue;
            }
            let (words, label) = match &crossing {
                &Crossing::Field(label, repeats) => (self.field(label, repeats), Some(label)),
                Crossing::Slot(index) => (
                    vec![Word::new(format!("slot {index}"), WordKind::Field)],
                    None,
                ),
                Crossing::Variable(root) => {
                    (vec![Word::new(root.to_string(), WordKind::Field)], None)
                }
            };
            let Some(last) = words.last() else { continue };
            let is_inside = path.last().is_some_and(|it| it.kind == WordKind::Contents);
            let is_own = last.kind == WordKind::Field && !matches!(crossing, Crossing::Slot(_));
            let is_box = last.kind == WordKind::Field && captured == Some(&*last.text);
            if (!is_inside || is_own) && !is_box {
                let is_capture =
                    |&it: &Label| is_own && matches!(self.holder(it), Some(ShapeKind::Closure(_)));
                captured = label
                    .filter(is_capture)
                    .map(|it| &*self.module.labels[it].name);
                path.extend(words);
            }
        }
        path
    }

    /// What kind of object has the field; none for a vector.
    fn holder(&self, label: Label) -> Option<&'a ShapeKind> {
        Some(&self.module.shapes[self.module.labels[label].shape?].kind)
    }

    fn field(&self, label: Label, repeats: bool) -> Vec<Word> {
        let (shape, field) = field_names(self.module, label);
        let is_library = self
            .fields
            .get(&(shape, field))
            .is_some_and(|it| !it.is_own);
        let last = match self.holder(label) {
            Some(ShapeKind::Pair) if !(label == Label::CAR && repeats) => {
                return vec![Word::new(field, WordKind::Half)];
            }
            None | Some(ShapeKind::Pair) => return vec![Word::new("each element", WordKind::Each)],
            _ if is_library => {
                return vec![Word::new(
                    format!("contents of the {shape}"),
                    WordKind::Contents,
                )];
            }
            Some(ShapeKind::Closure(_)) => format!("captured {field}"),
            Some(ShapeKind::Record) => self.accessor(shape, field).into(),
        };
        let each = repeats.then(|| Word::new(format!("each {shape}"), WordKind::Each));
        Vec::from_iter(each.into_iter().chain([Word::new(last, WordKind::Field)]))
    }

    /// What the program reads a field with, or failing that the field's name.
    fn accessor(&self, shape: &'a str, field: &'a str) -> &'a str {
        let accesses = self.fields.get(&(shape, field));
        accesses.and_then(|it| it.accessor).unwrap_or(field)
    }

    /// A value of a frame that waits at the site `call`.
    pub fn variable(&self, func: Func, value: Value, call: Site) -> Root {
        let function = &self.module.functions[func];
        let made_at = definitions(function)[value].map(|inst| inst.site);
        let name = function.values[value].name.as_ref();
        let name = name.map(|it| self.as_written(it));
        let running = name.as_ref().and_then(|it| self.running_with(it.0, call));
        match (name, made_at) {
            // The program's own procedures may have been inlined into one of the library.
            (Some((name, field)), _) if !function.library || running.is_some() => {
                let owner = match running {
                    Some(running) if function.library => Some(&running.name),
                    _ => self.owner(name, func, call),
                };
                let ambiguous =
                    running.filter(|it| owner == Some(&it.name) && self.is_shared(&it.name));
                let field = field.map(|text| Word::new(text, WordKind::Field));
                Root {
                    name: name.into(),
                    procedure: owner.map(|it| it.to_string()),
                    defined_at: ambiguous
                        .and_then(|it| self.written.sites[it.site].position.clone()),
                    field,
                }
            }
            (_, Some(site)) if self.position(site).is_some() => self.result(site),
            _ => Root::top_level(format!("a temporary of {}", self.describe(call))),
        }
    }

    /// The variable that the value called `name` is. If scalar replacement has made the value, also
    /// the field of the variable's object that it stands for.
    fn as_written(&self, name: &'a Name) -> (&'a str, Option<String>) {
        let mut values = self
            .written
            .functions
            .values()
            .flat_map(|it| it.values.values());
        let is_written = values.any(|it| it.name.as_ref() == Some(name));
        let replaced = self.report.replaced_field(name);
        let Some(ReplacedField {
            variable,
            shape,
            field,
        }) = replaced.filter(|_| !is_written)
        else {
            return (name, None);
        };
        let (variable, outer) = self.as_written(variable);
        let fields = outer
            .as_deref()
            .into_iter()
            .chain([self.accessor(shape, field)]);
        (variable, Some(Vec::from_iter(fields).join(" → ")))
    }

    /// Of the procedures that share a frame of `func` at `call`, the one that has `variable`.
    /// None if it is of the top level, and has only been passed to the others.
    fn owner(&self, variable: &str, func: Func, call: Site) -> Option<&Name> {
        let own = &self.module.functions[func].name;
        let inlined = self.module.inlined_calls(call).map(|it| &it.procedure);
        let having = inlined
            .chain([own])
            .filter(|it| self.has_variable(it, variable));
        let is_global = self
            .written
            .globals
            .values()
            .any(|it| *it.name == *variable);
        let owner = having.last().or((!is_global).then_some(own));
        owner.filter(|&it| func != self.module.main || it != own)
    }

    /// The result of the expression at `site`, by the variable that it is bound to if there is one.
    pub fn result(&self, site: Site) -> Root {
        let is_it = |inst: &&Inst| self.written.sites[inst.site] == self.module.sites[site];
        for (func, function) in self.written.functions.iter().filter(|it| !it.1.library) {
            let mut insts = function.insts().map(|(_, inst)| inst).filter(is_it);
            if let Some(name) = insts.find_map(|it| function.values[it.result?].name.as_ref()) {
                let procedure = (func != self.written.main).then(|| function.name.to_string());
                return Root {
                    procedure,
                    ..Root::top_level(&**name)
                };
            }
        }
        Root::top_level(format!("the result of {}", self.describe(site)))
    }

    fn describe(&self, site: Site) -> String {
        Expression::at(self.module, site).map_or("the library".into(), |it| it.to_string())
    }

    /// Whether several of the program's own procedures have this name.
    fn is_shared(&self, name: &Name) -> bool {
        let own = self.written.functions.values().filter(|it| !it.library);
        own.filter(|it| it.name == *name).nth(1).is_some()
    }

    /// A procedure of the program that has `variable`, and is running at the site `call`.
    fn running_with(&self, variable: &str, call: Site) -> Option<&'a Function> {
        let around = self.module.enclosing_sites(call);
        let around = Vec::from_iter(around.filter_map(|it| self.position(it)));
        let is_around = |inst: &Inst| {
            let position = self.written.sites[inst.site].position.as_ref();
            position.is_some_and(|it| around.contains(&it))
        };
        let mut own = self.written.functions.values().filter(|it| !it.library);
        own.find(|it| it.insts().any(|(_, inst)| is_around(inst)) && binds(it, variable))
    }

    fn has_variable(&self, procedure: &Name, variable: &str) -> bool {
        let mut functions = self.written.functions.values();
        functions.any(|it| it.name == *procedure && binds(it, variable))
    }
}

fn binds(function: &Function, variable: &str) -> bool {
    // What is read from a global has the global's name.
    let definitions = definitions(function);
    let is_read = |value| definitions[value].is_some_and(|it| matches!(it.op, Op::GlobalGet(_)));
    let mut values = function.values.iter();
    values.any(|(value, data)| data.name.as_deref() == Some(variable) && !is_read(value))
}

impl Root {
    /// A root that no procedure has.
    pub fn top_level(name: impl Into<String>) -> Root {
        Root {
            name: name.into(),
            procedure: None,
            defined_at: None,
            field: None,
        }
    }
}

impl Word {
    fn new(text: impl Into<String>, kind: WordKind) -> Word {
        let text = text.into();
        Word { text, kind }
    }
}

fn field_names(module: &Module, label: Label) -> (&str, &str) {
    let data = &module.labels[label];
    let shape = data.shape.map(|shape| &*module.shapes[shape].name);
    (shape.unwrap_or("vector"), &data.name)
}

impl fmt::Display for Root {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(&self.name)?;
        if let Some(procedure) = &self.procedure {
            write!(formatter, " in {procedure}")?;
        }
        if let Some(position) = &self.defined_at {
            write!(formatter, " at {position}")?;
        }
        if let Some(field) = &self.field {
            write!(formatter, " → {}", field.text)?;
        }
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::manager::{Instruments, PassManager};
    use crate::{Mode, OptLevel, default_pipeline};

    #[test]
    fn a_replaced_field_keeps_its_variable_and_its_own_accessor() {
        let source = "
            (define-record-type other (make-other rows) other? (rows other-rows))
            (define-record-type table (make-table rows size) table? (rows table-rows) (size table-size))
            (define (fill n)
              (let loop ((in/out (make-table '() 0)))
                (if (= (table-size in/out) n)
                    (length (table-rows in/out))
                    (loop (make-table (cons n (table-rows in/out)) (+ (table-size in/out) 1))))))
            (other-rows (make-other (fill (read))))";
        let written = hrac_frontend::compile_source("test.scm", source).unwrap();
        let mut module = written.clone();
        let passes = default_pipeline(OptLevel::O2, Mode::Off);
        let manager = PassManager::new(passes, Instruments::default()).unwrap();
        let report = manager.run(&mut module, &mut std::io::sink()).unwrap();

        let vocabulary = Vocabulary::new(&written, &module, &report);
        let replaced = module.functions.iter().find_map(|(func, function)| {
            let mut values = function.values.iter();
            let (value, _) = values.find(|it| it.1.name.as_deref() == Some("in/out/rows"))?;
            Some(vocabulary.variable(func, value, Site::UNKNOWN))
        });
        let Root { name, field, .. } = replaced.unwrap();
        assert_eq!([name, field.unwrap().text], ["in/out", "table-rows"]);
    }
}
