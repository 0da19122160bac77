//! Chooses what a dump of some functions shows: those, and the table entries that they refer to.

use rustc_hash::FxHashSet;

use crate::ops::Attribute;
use crate::verify::Place;
use crate::{Class, Constant, Function, Inst, Label, Module};

pub(super) enum Selection {
    Whole,
    Part(FxHashSet<Place>),
}

impl Selection {
    pub(super) fn new(module: &Module, shown: impl Fn(&Function) -> bool) -> Selection {
        if module.functions.values().all(&shown) {
            return Selection::Whole;
        }
        let functions = module.functions.iter().filter(|(_, data)| shown(data));
        let mut walk = Walk {
            module,
            pending: functions.map(|(func, _)| Place::Function(func)).collect(),
        };
        let mut selected = FxHashSet::default();
        while let Some(place) = walk.pending.pop() {
            if selected.insert(place) {
                walk.entry(place);
            }
        }
        Selection::Part(selected)
    }

    pub(super) fn contains(&self, place: Place) -> bool {
        match self {
            Selection::Whole => true,
            Selection::Part(selected) => selected.contains(&place),
        }
    }
}

struct Walk<'a> {
    module: &'a Module,
    pending: Vec<Place>,
}

impl Walk<'_> {
    fn entry(&mut self, place: Place) {
        let module = self.module;
        match place {
            Place::Function(func) => {
                (module.functions[func].insts()).for_each(|(_, inst)| self.inst(inst));
            }
            Place::Literal(literal) if module.literals.is_valid(literal) => {
                let fields = module.literals[literal].fields();
                fields.iter().for_each(|&field| self.constant(field));
            }
            Place::Global(global) if module.globals.is_valid(global) => {
                let data = &module.globals[global];
                data.initial.iter().for_each(|&value| self.constant(value));
                self.pending.push(Place::State(data.guide));
            }
            Place::State(state) if module.states.is_valid(state) => {
                for &(label, target) in &module.states[state] {
                    self.label(label);
                    self.pending.push(Place::State(target));
                }
            }
            _ => {}
        }
    }

    fn inst(&mut self, inst: &Inst) {
        let states = inst.guide.iter().map(|&(_, state)| Place::State(state));
        self.pending.extend(states);
        match inst.op.attribute() {
            Attribute::Constant(constant) => self.constant(constant),
            Attribute::Global(global) => self.pending.push(Place::Global(global)),
            Attribute::Class(Class::Shape(shape)) | Attribute::Shape(shape) => {
                self.pending.push(Place::Shape(shape));
            }
            Attribute::Label(label) => self.label(label),
            Attribute::Link(link) => link.path.iter().for_each(|&label| self.label(label)),
            // A callee is shown only if it is asked for.
            Attribute::Func(_) => {}
            Attribute::None | Attribute::FloatBits(_) | Attribute::Class(Class::Kinds(_)) => {}
        }
    }

    fn constant(&mut self, constant: Constant) {
        match constant {
            Constant::Literal(literal) => self.pending.push(Place::Literal(literal)),
            Constant::Closure(shape) => self.pending.push(Place::Shape(shape)),
            _ => {}
        }
    }

    fn label(&mut self, label: Label) {
        let shape = self.module.labels.get(label).and_then(|data| data.shape);
        self.pending.extend(shape.map(Place::Shape));
    }
}
