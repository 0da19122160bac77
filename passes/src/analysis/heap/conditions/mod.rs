//! The conditions under which each use of a value runs.
//!
//! ```scheme
//! (define (lookup key entries)
//!   (if (eq? (caar entries) key) (cdar entries) (lookup key (cdr entries))))
//! ```
//!
//! A call `(lookup 'code unit)` enters `lookup` in a *calling context* in which `key` is `code`. In
//! that context, `cdar` runs only if the entry's *discriminant*, its car, is `code`. Liveness and
//! summaries are solved for each context, and put a test of the discriminant before what such a use
//! demands.
//!
//! All this is known by values and blocks, so it stays true while passes only add nulls and remove code.

mod contexts;
mod discriminants;
mod passed_tests;

use std::rc::Rc;

use cranelift_entity::PrimaryMap;
use hrac_ir::{Behaviour, Constant, Func, Inst, Label, Module, Role, Value};

use crate::analysis::{
    CallGraph, Callee, DefUse, IndexRanges, PointsTo, Use, through, vector_index,
};
use crate::automata::{Letter, Paths, Slots, Step};
use crate::manager::{Analysis, Context};
use contexts::Contexts;
use passed_tests::PassedTests;

pub(crate) use contexts::CallingContext;
pub(crate) use discriminants::Discriminants;

pub(crate) struct Conditions {
    contexts: Contexts,
    points_to: Rc<PointsTo>,
    ranges: Rc<IndexRanges>,
    facts: PrimaryMap<CallingContext, PassedTests>,
    pub(crate) discriminants: Discriminants,
}

impl Analysis for Conditions {
    const NAME: &'static str = "conditions";

    fn compute(module: &Module, context: &mut Context) -> Conditions {
        let def_use = context.analysis::<DefUse>(module);
        let call_graph = context.analysis::<CallGraph>(module);
        let mut conditions = Conditions {
            contexts: Contexts::new(module, &def_use, &call_graph, context.budgets()),
            points_to: context.analysis(module),
            ranges: context.analysis(module),
            facts: PrimaryMap::new(),
            discriminants: Discriminants::default(),
        };
        (conditions.facts, conditions.discriminants) =
            passed_tests::solve(module, &conditions, context);
        let added = conditions.facts.len() - module.functions.len();
        context.count("calling contexts", added);
        conditions
    }
}

impl Conditions {
    pub(crate) fn func(&self, context: CallingContext) -> Func {
        self.contexts.func(context)
    }

    /// The context in which the call `inst`, made in `context`, enters `callee`.
    pub(crate) fn entered(
        &self,
        context: CallingContext,
        inst: &Inst,
        callee: Callee,
    ) -> CallingContext {
        self.contexts.entered(context, inst, callee)
    }

    /// The tests that `value` has passed whenever it has this use; no path if the use never runs.
    pub(crate) fn guard(&self, context: CallingContext, value: Value, usage: Use) -> Paths {
        if self.contexts.may_run(context, usage) {
            self.facts[context].guard(value, usage)
        } else {
            Paths::none()
        }
    }

    /// The bipaths from the operand at `index` to the result of `inst`, unless that is a call.
    pub(crate) fn through(
        &self,
        module: &Module,
        context: CallingContext,
        inst: &Inst,
        index: usize,
    ) -> Paths {
        match inst.op.role(index, module) {
            Role::Read(label) if !self.may_have(module, context, inst.args[0], label) => {
                Paths::none()
            }
            Role::Read(label) => {
                let read = Letter::new(label, self.slots(context, inst));
                let guard = self.facts[context].guard_of_load(inst);
                guard.then(&Paths::step(Step::Forward(read)))
            }
            Role::Held(label) => {
                let discriminant = self.discriminants.fields().find_map(|(number, field)| {
                    let operand = initial_value(module, inst, field)?;
                    let constant = self.contexts.constant(context, operand)?;
                    Some(self.discriminants.of(number, constant))
                });
                Paths::step(Step::Backward(held(inst, label, index), discriminant))
            }
            role => through(role),
        }
    }

    /// Whether `object` may have the field. If not, a load of it never runs.
    fn may_have(
        &self,
        module: &Module,
        context: CallingContext,
        object: Value,
        label: Label,
    ) -> bool {
        let set = self.points_to.of_value(self.func(context), object);
        let mut locations = set.locations.iter();
        locations.any(|&it| it.is_unknown() || self.points_to.of_field(it, label, module).is_some())
    }

    /// The slots that `inst` may read or write.
    pub(crate) fn slots(&self, context: CallingContext, inst: &Inst) -> Slots {
        match vector_index(inst).and_then(|it| self.contexts.constant(context, it)) {
            Some(Constant::Fixnum(index)) => Slots::between(index, index),
            _ => self.ranges.slots(self.func(context), inst),
        }
    }
}

/// The links of a new object that hold the operand at `index`.
fn held(inst: &Inst, label: Label, index: usize) -> Letter {
    match inst.op.behaviour() {
        Behaviour::ListsSlots => Letter::new(label, Slots::between(index as i64, index as i64)),
        _ => Letter::new(label, Slots::ALL),
    }
}

/// The operand that the allocation `inst` puts in `field`.
fn initial_value(module: &Module, inst: &Inst, field: Letter) -> Option<Value> {
    let index = match field.slots.single() {
        Some(slot) => slot.into(),
        None => module.field_index(field.label()),
    };
    let operand = *inst.args.get(index)?;
    let is_held = inst.op.role(index, module) == Role::Held(field.label());
    (is_held && held(inst, field.label(), index) == field).then_some(operand)
}
