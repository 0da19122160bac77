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
//! A loop that counts from a constant, as in `(list-ref row 2)`, has a context for each iteration.
//!
//! All this is known by values and blocks, so it stays true while passes only add nulls and remove code.

mod constants;
mod contexts;
mod discriminants;
mod passed_tests;

use std::rc::Rc;

use cranelift_entity::PrimaryMap;
use hrac_ir::{Behaviour, Constant, Func, Inst, Label, Module, Role, Value};

use crate::analysis::{Callee, Code, IndexRanges, PointsTo, Use, through, vector_index};
use crate::automata::{Discriminant, Letter, Paths, Slots, Step};
use crate::manager::{Analysis, Context};
use constants::Constants;
use contexts::Contexts;
use passed_tests::PassedTests;

pub(crate) use contexts::CallingContext;
pub(crate) use discriminants::{Discriminants, Field};

/// A constant in a later field is left to the collector, since each operand looks through the others.
const MAX_DISCRIMINANT_POSITION: usize = 32;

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
        let constants = Constants::new(module, context);
        let mut conditions = Conditions {
            contexts: Contexts::new(module, &constants, context),
            points_to: context.analysis(module),
            ranges: context.analysis(module),
            facts: PrimaryMap::new(),
            discriminants: Discriminants::default(),
        };
        (conditions.facts, conditions.discriminants) =
            passed_tests::solve(module, &conditions, &constants, context);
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

    /// The context of the instruction or the parameter that `usage` gives its value to. It differs
    /// where an iteration begins or ends.
    pub(crate) fn after(&self, context: CallingContext, usage: Use) -> CallingContext {
        self.contexts.after(context, usage)
    }

    /// Whether any iteration in `func` has a context. Its loop's values may then have more live paths
    /// than what is passed to them.
    pub(crate) fn unrolls(&self, func: Func) -> bool {
        self.contexts.unrolls(func)
    }

    /// Whether `context` stands for every call of its function.
    pub(crate) fn is_general(&self, context: CallingContext) -> bool {
        context == CallingContext::any(self.func(context))
    }

    /// The tests that `value` has passed whenever it has this use; no path if the use never runs.
    pub(crate) fn guard(&self, context: CallingContext, value: Value, usage: Use) -> Paths {
        if self.contexts.may_run(context, usage) {
            self.facts[self.contexts.call_of(context)].guard(value, usage, &self.discriminants)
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
                let guard = self.facts[self.contexts.call_of(context)]
                    .guard_of_load(inst, &self.discriminants);
                guard.then(&Paths::step(Step::Forward(read)))
            }
            Role::Held(label) => {
                let discriminant = self.discriminant(module, context, inst);
                Paths::step(Step::Backward(held(inst, label, index), discriminant))
            }
            role => through(role),
        }
    }

    /// If `store` writes an object that its own function has made: the bipaths from the stored value
    /// to that object, and the object's context. Every use of the object goes by way of that value.
    pub(crate) fn through_own_object(
        &self,
        code: Code,
        context: CallingContext,
        store: &Inst,
    ) -> Option<(Paths, CallingContext)> {
        let label = code
            .field_written(store)
            .filter(|_| code.is_made_here(store.args[0]))?;
        let step = Step::Backward(Letter::new(label, self.slots(context, store)), None);
        Some((Paths::step(step), self.contexts.call_of(context)))
    }

    /// The first constant that the allocation `inst` puts in a discriminant.
    fn discriminant(
        &self,
        module: &Module,
        context: CallingContext,
        inst: &Inst,
    ) -> Option<Discriminant> {
        let mut operands = inst.args.iter().enumerate().take(MAX_DISCRIMINANT_POSITION);
        operands.find_map(|(index, &operand)| {
            let Role::Held(label) = inst.op.role(index, module) else {
                return None;
            };
            let constant = self.contexts.constant(context, operand)?;
            let (via, letter) = (None, held(inst, label, index));
            self.discriminants
                .of(Field { via, letter }, constant, module)
        })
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
