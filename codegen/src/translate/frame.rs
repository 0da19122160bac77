//! Where each live value is, and which stack slots are roots at each call.

use cranelift_codegen::ir::types::I64;
use cranelift_codegen::ir::{self, InstBuilder, StackSlotData, StackSlotKind};
use hrac_ir::{Effects, State, Value};
use hrac_rt::layout::WORD;
use rustc_hash::FxHashMap;

use super::places::{Place, Places};
use super::safepoints::{Root, Safepoints};
use super::{Step, Translator};
use crate::emit::{Emitter, Register, machine_type};
use crate::plan::{CROWD, Fixed, FreeSlots, THRONG, clobbers_registers};

/// The stack frame of the function, at the point that translation has reached.
pub(super) struct Frame {
    /// Exactly the live values, but for the fixed ones.
    pub(super) places: Places,
    /// All slots, as one piece of Cranelift's frame.
    area: ir::StackSlot,
    slot_count: u32,
    safepoints: Safepoints,
}

impl Frame {
    pub(super) fn new(code: &mut Emitter) -> Frame {
        let area = StackSlotData::new(StackSlotKind::ExplicitSlot, 0, WORD.ilog2() as u8);
        Frame {
            places: Places::default(),
            area: code.builder.create_sized_stack_slot(area),
            slot_count: 0,
            safepoints: Safepoints::default(),
        }
    }

    pub(super) fn finish(self, code: &mut Emitter) -> Safepoints {
        code.builder.func.sized_stack_slots[self.area].size = self.slot_count * WORD as u32;
        self.safepoints
    }

    fn is_thronged(&self) -> bool {
        self.places.len() > THRONG
    }

    fn store(&mut self, code: &mut Emitter, register: Register, slot: u32) {
        self.slot_count = self.slot_count.max(slot + 1);
        (code.ins()).stack_store(I64, register, self.area, slot as i32 * WORD as i32);
    }
}

impl Translator<'_, '_> {
    pub(super) fn define(&mut self, value: Value, register: Register) {
        if self.plan.lifetimes.is_used(value) {
            let slot = (self.plan.slots.of(value)).filter(|_| self.frame.is_thronged());
            if let Some(slot) = slot {
                self.frame.store(self.code, register, slot);
            }
            let place = Place {
                register: slot.is_none().then_some(register),
                is_stored: slot.is_some(),
            };
            self.frame.places.insert(value, place);
        }
    }

    /// The value, for use on the current path only.
    pub(super) fn read(&mut self, value: Value) -> Register {
        match self.plan.fixed[value] {
            Some(Fixed::Tagged(constant)) => self.code.constant(constant),
            Some(Fixed::Float(bits)) => self.code.ins().f64const(f64::from_bits(bits)),
            None => self.read_from(value, self.frame.places.of(value)),
        }
    }

    pub(super) fn read_all(&mut self, values: &[Value]) -> Vec<Register> {
        values.iter().map(|&value| self.read(value)).collect()
    }

    pub(super) fn both(&mut self, step: Step) -> [Register; 2] {
        [self.read(step.args[0]), self.read(step.args[1])]
    }

    pub(super) fn read_from(&mut self, value: Value, place: Place) -> Register {
        place.register.unwrap_or_else(|| {
            let ty = machine_type(self.function.values[value].ty);
            let offset = self.slot(value) as i32 * WORD as i32;
            (self.code.ins()).stack_load(I64, ty, self.frame.area, offset)
        })
    }

    /// The value, which stays in its register. All later code must pass through this point.
    pub(super) fn fetch(&mut self, value: Value) -> Register {
        let register = self.read(value);
        if let Some(place) = self.frame.places.get_mut(value) {
            place.register = Some(register);
        }
        register
    }

    /// Puts `value` in its slot, unless it is there.
    pub(super) fn store_from(&mut self, value: Value, place: Place) {
        if let (Some(register), false) = (place.register, place.is_stored) {
            let slot = self.slot(value);
            self.frame.store(self.code, register, slot);
        }
    }

    /// What comes before the code of any instruction.
    pub(super) fn prepare(&mut self, step: Step) {
        let may_collect = step.inst.op.effects().contains(Effects::COLLECTS);
        if may_collect && self.frame.places.len() > CROWD {
            self.save(|this, value| this.plan.slots.of(value).is_some());
            self.forget_registers();
        }
        let has_room = step.args.len() <= CROWD && !self.frame.is_thronged();
        if has_room && !clobbers_registers(&step.inst.op) {
            for &arg in step.args {
                if self.plan.fixed[arg].is_none() {
                    self.fetch(arg);
                }
            }
        }
        if may_collect && !super::allocation::is_inline(&step.inst.op) {
            self.fresh.clear();
        }
        self.observe_operands(step);
    }

    pub(super) fn release_operands(&mut self, step: Step) {
        for value in self.plan.lifetimes.dying(step.point) {
            self.frame.places.remove(value);
        }
    }

    /// Stores the values that outlive the call at `step`.
    pub(super) fn save_survivors(&mut self, step: Step) {
        let mut dying: Vec<Value> = self.plan.lifetimes.dying(step.point).collect();
        dying.sort_unstable();
        self.save(|_, value| dying.binary_search(&value).is_err());
    }

    /// After a call, what has been stored is in its slot alone.
    pub(super) fn forget_registers(&mut self) {
        let places = self.frame.places.iter_mut().map(|(_, place)| place);
        (places.filter(|place| place.is_stored)).for_each(|place| place.register = None);
    }

    /// Makes the live traced values the roots of `call`, which comes next on this path.
    ///
    /// Those that are not in a slot are put in one, which is forgotten afterwards.
    pub(super) fn with_roots(
        &mut self,
        step: Step,
        call: impl FnOnce(&mut Self) -> ir::Inst,
    ) -> ir::Inst {
        let guide: FxHashMap<Value, State> = step.inst.guide.iter().copied().collect();
        let places = std::mem::take(&mut self.frame.places);
        let slots = &self.plan.slots;
        let mut free = None;
        let mut roots = Vec::with_capacity(places.len());
        for (value, place) in places.iter() {
            if !self.function.values[value].ty.is_traced() {
                continue;
            }
            let slot = slots.of(value).unwrap_or_else(|| {
                let taken = places.iter().filter_map(|(other, _)| slots.of(other));
                free.get_or_insert_with(|| FreeSlots::without(taken)).take()
            });
            if let (Some(register), false) = (place.register, place.is_stored) {
                self.frame.store(self.code, register, slot);
            }
            let state = guide.get(&value).copied().unwrap_or(State::EVERYTHING);
            roots.push(Root { slot, state });
        }
        self.frame.places = places;
        let call = call(self);
        if !roots.is_empty() {
            let location = self.frame.safepoints.add(roots);
            self.code.builder.func.set_srcloc(call, location);
        }
        call
    }

    fn save(&mut self, wanted: impl Fn(&Self, Value) -> bool) {
        let mut places = std::mem::take(&mut self.frame.places);
        for (value, place) in places.iter_mut() {
            if !place.is_stored && wanted(self, value) {
                self.store_from(value, *place);
                place.is_stored = true;
            }
        }
        self.frame.places = places;
    }

    fn slot(&self, value: Value) -> u32 {
        (self.plan.slots.of(value)).expect("a value that crosses a call has a slot")
    }
}
