//! Chooses what a dump of some functions shows: those, and the table entries that they refer to.

use rustc_hash::FxHashSet;

use crate::ops::Attribute;
use crate::verify::AnyEntity;
use crate::{Class, Constant, Function, Inst, Label, Module};

pub(super) enum Selection {
    Whole,
    Part(FxHashSet<AnyEntity>),
}

impl Selection {
    pub(super) fn new(module: &Module, shown: impl Fn(&Function) -> bool) -> Selection {
        if module.functions.values().all(&shown) {
            return Selection::Whole;
        }
        let functions = module.functions.iter().filter(|(_, data)| shown(data));
        let mut walk = Walk {
            module,
            pending: functions
                .map(|(func, _)| AnyEntity::Function(func))
                .collect(),
        };
        let mut selected = FxHashSet::default();
        while let Some(entity) = walk.pending.pop() {
            if selected.insert(entity) {
                walk.entry(entity);
            }
        }
        Selection::Part(selected)
    }

    pub(super) fn contains(&self, entity: AnyEntity) -> bool {
        match self {
            Selection::Whole => true,
            Selection::Part(selected) => selected.contains(&entity),
        }
    }
}

struct Walk<'a> {
    module: &'a Module,
    pending: Vec<AnyEntity>,
}

impl Walk<'_> {
    fn entry(&mut self, entity: AnyEntity) {
        let module = self.module;
        match entity {
            AnyEntity::Function(func) => {
                for (_, inst) in module.functions[func].insts() {
                    self.inst(inst);
                }
            }
            AnyEntity::Literal(literal) if module.literals.is_valid(literal) => {
                let fields = module.literals[literal].fields();
                fields.iter().for_each(|&field| self.constant(field));
            }
            AnyEntity::Global(global) if module.globals.is_valid(global) => {
                let data = &module.globals[global];
                data.initial.iter().for_each(|&value| self.constant(value));
                self.pending.push(AnyEntity::State(data.guide));
            }
            AnyEntity::State(state) if module.states.is_valid(state) => {
                for &(label, target) in &module.states[state] {
                    self.label(label);
                    self.pending.push(AnyEntity::State(target));
                }
            }
            _ => {}
        }
    }

    fn inst(&mut self, inst: &Inst) {
        let states = inst.guide.iter().map(|&(_, state)| AnyEntity::State(state));
        self.pending.extend(states);
        match inst.op.attribute() {
            Attribute::Constant(constant) => self.constant(constant),
            Attribute::Global(global) => self.pending.push(AnyEntity::Global(global)),
            Attribute::Class(Class::Shape(shape)) | Attribute::Shape(shape) => {
                self.pending.push(AnyEntity::Shape(shape));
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
            Constant::Literal(literal) => self.pending.push(AnyEntity::Literal(literal)),
            Constant::Closure(shape) => self.pending.push(AnyEntity::Shape(shape)),
            _ => {}
        }
    }

    fn label(&mut self, label: Label) {
        let shape = self.module.labels.get(label).and_then(|data| data.shape);
        self.pending.extend(shape.map(AnyEntity::Shape));
    }
}
