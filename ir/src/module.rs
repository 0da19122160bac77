//! A whole program, and the tables that its functions refer to.

use std::collections::BTreeMap;

use cranelift_entity::{EntityRef, PrimaryMap};

use crate::{
    Class, Constant, Func, Function, Global, Kinds, Label, Literal, LiteralData, Name, Position,
    Refinement, Shape, Site, State,
};

/// A whole program, with as much of the standard library as it uses.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Module {
    /// How far the program has been lowered.
    pub stage: Stage,
    /// The code.
    pub functions: PrimaryMap<Func, Function>,
    /// Runs the program, once. It has no parameters, and its result is ignored.
    pub main: Func,
    /// Called by a failed op with the message, a string, and the site, a fixnum. It must not
    /// return. Without it a failure prints its message and ends the program.
    pub on_failure: Option<Func>,
    /// Top-level variables.
    pub globals: PrimaryMap<Global, GlobalData>,
    /// Layouts of pairs, records and closures.
    pub shapes: PrimaryMap<Shape, ShapeData>,
    /// The fields of all shapes.
    pub labels: PrimaryMap<Label, LabelData>,
    /// Quoted objects.
    pub literals: PrimaryMap<Literal, LiteralData>,
    /// Positions in the source, which failures report.
    pub sites: PrimaryMap<Site, SiteData>,
    /// The sites of code that has been inlined.
    pub inlinings: BTreeMap<Site, Inlining>,
    /// The automaton that guides the marker: each state's live links, sorted by label, and the
    /// state of what they lead to. The row of [`State::EVERYTHING`] is empty and means all links.
    pub states: PrimaryMap<State, Vec<(Label, State)>>,
    /// The states that tell slots or tags apart.
    pub refinements: BTreeMap<State, Refinement>,
    /// The states whose [switch](Refinement::Switch) is on a field of another object, each with the
    /// link to that.
    pub indirect_switches: BTreeMap<State, Label>,
}

impl Module {
    /// A program at the `scm` stage with only the built-in entities. The first function that is
    /// added becomes `main`, unless the caller says otherwise.
    pub fn new() -> Module {
        let mut module = Module {
            stage: Stage::Scm,
            functions: PrimaryMap::new(),
            main: Func::new(0),
            on_failure: None,
            globals: PrimaryMap::new(),
            shapes: PrimaryMap::new(),
            labels: PrimaryMap::new(),
            literals: PrimaryMap::new(),
            sites: PrimaryMap::from_iter([SiteData::default(), SiteData::default()]),
            inlinings: BTreeMap::new(),
            states: PrimaryMap::from_iter([Vec::new()]),
            refinements: BTreeMap::new(),
            indirect_switches: BTreeMap::new(),
        };
        module.add_shape("pair".into(), ShapeKind::Pair, ["car".into(), "cdr".into()]);
        module.labels.push(LabelData {
            name: "element".into(),
            shape: None,
        });
        module
    }

    /// Adds a shape, and a label for each of its fields.
    pub fn add_shape(
        &mut self,
        name: Name,
        kind: ShapeKind,
        fields: impl IntoIterator<Item = Name>,
    ) -> Shape {
        let shape = Some(self.shapes.next_key());
        let first_label = self.labels.next_key();
        for name in fields {
            self.labels.push(LabelData { name, shape });
        }
        self.shapes.push(ShapeData {
            name,
            kind,
            first_label,
            field_count: self.labels.len() - first_label.index(),
        })
    }

    /// The position of `label` among the fields of its shape.
    pub fn field_index(&self, label: Label) -> usize {
        let shape = self.labels[label].shape;
        shape.map_or(0, |shape| {
            label.index() - self.shapes[shape].first_label.index()
        })
    }

    /// The test that admits exactly the objects of `shape`.
    pub fn class_of(&self, shape: Shape) -> Class {
        match self.shapes[shape].kind {
            ShapeKind::Pair => Class::Kinds(Kinds::PAIR),
            _ => Class::Shape(shape),
        }
    }

    /// The test that admits exactly the objects that have `label`.
    pub fn class_with(&self, label: Label) -> Class {
        let shape = self.labels[label].shape;
        shape.map_or(Class::Kinds(Kinds::VECTOR), |shape| self.class_of(shape))
    }

    /// The kinds of the values that pass the test for `class`.
    pub fn kinds_of(&self, class: Class) -> Kinds {
        match class {
            Class::Kinds(kinds) => kinds,
            Class::Shape(shape) => self.shapes[shape].kinds(),
        }
    }

    /// `site`, and then the sites of the inlined calls that it is in.
    pub fn enclosing_sites(&self, site: Site) -> impl Iterator<Item = Site> {
        std::iter::once(site).chain(self.inlined_calls(site).map(|it| it.call))
    }

    /// The inlined calls that `site` is in, from the innermost.
    pub fn inlined_calls(&self, site: Site) -> impl Iterator<Item = &Inlining> {
        // A call's site is the earlier one, so this ends even in a module that is not verified.
        let of = |site: Site| self.inlinings.get(&site).filter(|it| it.call < site);
        std::iter::successors(of(site), move |inlining| of(inlining.call))
    }

    /// The number of instructions in all its functions.
    pub fn size(&self) -> usize {
        self.functions.values().map(Function::size).sum()
    }
}

impl Default for Module {
    fn default() -> Module {
        Module::new()
    }
}

impl Constant {
    /// The constant's one kind; none for null.
    pub fn kind(self, module: &Module) -> Kinds {
        match self {
            Constant::Fixnum(_) => Kinds::FIXNUM,
            Constant::Boolean(true) => Kinds::TRUE,
            Constant::Boolean(false) => Kinds::FALSE,
            Constant::Char(_) => Kinds::CHAR,
            Constant::Empty => Kinds::EMPTY,
            Constant::Unspecified => Kinds::UNSPECIFIED,
            Constant::Eof => Kinds::EOF,
            Constant::Undefined => Kinds::UNDEFINED,
            Constant::Null => Kinds::empty(),
            Constant::Literal(literal) => module.literals[literal].kind(),
            Constant::Closure(_) => Kinds::PROCEDURE,
        }
    }
}

/// How far a module has been lowered.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub enum Stage {
    /// What the front end makes: every op checks its operands. Dialects `core` and `scm`.
    Scm,
    /// Checks, allocation, loads and stores are explicit. Every dialect but `scm`.
    Heap,
    /// Ready for code generation: as `Heap`, and the only stage that may carry guides.
    Final,
}

/// A top-level variable.
#[derive(Clone, Debug, PartialEq)]
pub struct GlobalData {
    /// Its name in the source.
    pub name: Name,
    /// What it holds when the program starts. Without one it must be set before it is read.
    pub initial: Option<Constant>,
    /// How much of its value is live.
    pub guide: State,
}

/// The layout of pairs, of one type of record, or of the closures of one `lambda`.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct ShapeData {
    /// The name of the record type or the procedure.
    pub name: Name,
    /// Which of the three it is.
    pub kind: ShapeKind,
    /// The label of the first field. The others follow in order.
    pub first_label: Label,
    /// The number of fields or captures.
    pub field_count: usize,
}

impl ShapeData {
    /// The label of the field at `index`.
    pub fn label(&self, index: usize) -> Label {
        Label::new(self.first_label.index() + index)
    }

    /// The labels of all fields, in order.
    pub fn labels(&self) -> impl Iterator<Item = Label> + '_ {
        (0..self.field_count).map(|index| self.label(index))
    }

    /// The one kind of this shape's objects.
    pub fn kinds(&self) -> Kinds {
        match self.kind {
            ShapeKind::Pair => Kinds::PAIR,
            ShapeKind::Record => Kinds::RECORD,
            ShapeKind::Closure(_) => Kinds::PROCEDURE,
        }
    }

    /// The clauses of a closure of this shape; none for a pair or a record.
    pub fn clauses(&self) -> &[Clause] {
        match &self.kind {
            ShapeKind::Closure(clauses) => clauses,
            _ => &[],
        }
    }

    /// The clause that a call with `count` arguments enters.
    pub fn clause_for(&self, count: usize) -> Option<Clause> {
        let accepts =
            |clause: &Clause| count == clause.required || clause.rest && count > clause.required;
        self.clauses().iter().copied().find(accepts)
    }
}

/// What a shape describes.
#[derive(Clone, Debug, PartialEq)]
pub enum ShapeKind {
    /// Pairs.
    Pair,
    /// Records, and the boxes of assigned variables.
    Record,
    /// Closures. A call enters the first clause that accepts its arguments.
    Closure(Vec<Clause>),
}

/// The code of a closure for one number of arguments, as in a clause of `case-lambda`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Clause {
    /// Takes the closure itself, the required arguments and, if `rest`, a new list of the others.
    /// Its parameters and its result are tagged.
    pub function: Func,
    /// The number of required arguments.
    pub required: usize,
    /// Whether more arguments are accepted.
    pub rest: bool,
}

/// A field.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct LabelData {
    /// The name of the field or the captured variable.
    pub name: Name,
    /// The shape that has it; none for [`Label::ELEMENT`].
    pub shape: Option<Shape>,
}

/// What a run-time failure blames.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct SiteData {
    /// Where the expression starts.
    pub position: Option<Position>,
    /// The procedure that the program called there.
    pub who: Option<Name>,
}

/// How the code at a site came to be in another function than its own.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Inlining {
    /// The procedure in which the code was written.
    pub procedure: Name,
    /// The call that the procedure's body has replaced. It comes earlier in [`Module::sites`].
    pub call: Site,
}
