//! Spills and reloads.

use cranelift_codegen::ir::types::I64;
use cranelift_codegen::ir::{self, InstBuilder, StackSlotData, StackSlotKind};
use hrac_abi::layout::WORD;
use hrac_ir::{Effects, Op, Value};

use super::locations::Location;
use super::{Step, Translator, allocation};
use crate::emit::{Emitter, Register, machine_type};
use crate::plan::{MAX_PRESSURE, MAX_SLOW_PATH_PRESSURE, clobbers_registers};

/// All spill slots, as one piece of Cranelift's frame. It grows as slots are used.
pub(super) struct SpillArea(ir::StackSlot);

impl SpillArea {
    pub(super) fn new(code: &mut Emitter) -> SpillArea {
        let area = StackSlotData::new(StackSlotKind::ExplicitSlot, 0, WORD.ilog2() as u8);
        SpillArea(code.builder.create_sized_stack_slot(area))
    }

    /// Stores a value in `slot`, unless its `location` says that it is there.
    pub(super) fn spill(&self, code: &mut Emitter, location: Location, slot: u32) {
        if let Some(register) = location.register.filter(|_| !location.is_spilled) {
            let offset = slot * WORD as u32;
            let area = &mut code.builder.func.sized_stack_slots[self.0];
            area.size = area.size.max(offset + WORD as u32);
            code.ins().stack_store(I64, register, self.0, offset as i32);
        }
    }
}

impl Translator<'_, '_> {
    /// Records that the new `value` is in `register`.
    pub(super) fn define(&mut self, value: Value, register: Register) {
        if !self.plan.is_used(value) {
            return;
        }
        let mut location = Location {
            register: Some(register),
            is_spilled: false,
        };
        if self.pressure() > MAX_PRESSURE
            && let Some(slot) = self.plan.slots.of(value)
        {
            self.spill_area.spill(self.code, location, slot);
            location = Location::SLOT;
        }
        self.live.insert(self.number(value));
        self.locations.set(value, location);
    }

    /// The value, for use on the current path only.
    pub(super) fn read(&mut self, value: Value) -> Register {
        match self.plan.constants[value] {
            Some(Op::Const(constant)) => self.code.constant(constant),
            Some(Op::Float(bits)) => self.code.ins().f64const(f64::from_bits(bits)),
            _ => {
                debug_assert!(self.live.contains(self.number(value)), "{value} is live");
                self.read_from(value, self.locations.of(value))
            }
        }
    }

    pub(super) fn read_all(&mut self, values: &[Value]) -> Vec<Register> {
        values.iter().map(|&value| self.read(value)).collect()
    }

    pub(super) fn both(&mut self, step: Step) -> [Register; 2] {
        [self.read(step.args[0]), self.read(step.args[1])]
    }

    /// The register of `value`, or else a reload of it.
    pub(super) fn read_from(&mut self, value: Value, location: Location) -> Register {
        location.register.unwrap_or_else(|| {
            let ty = machine_type(self.function.values[value].ty);
            let slot = self.plan.slots.of(value).expect("it has been spilled");
            let (area, offset) = (self.spill_area.0, slot as i32 * WORD as i32);
            self.code.ins().stack_load(I64, ty, area, offset)
        })
    }

    /// As `read`, but a reload is kept for later code, all of which must pass through this point.
    pub(super) fn fetch(&mut self, value: Value) -> Register {
        let register = self.read(value);
        if self.plan.constants[value].is_none() {
            let mut location = self.locations.of(value);
            location.register = Some(register);
            self.locations.set(value, location);
        }
        register
    }

    /// Spills, reloads and instruments what is needed before the code of an instruction.
    pub(super) fn prepare(&mut self, step: Step) {
        self.locate(step);
        let may_collect = step.inst.op.effects().contains(Effects::COLLECTS);
        if may_collect && self.pressure() > MAX_SLOW_PATH_PRESSURE {
            self.spill_all_but(&[]);
            self.forget_registers();
        }
        let has_registers =
            step.args.len() <= MAX_SLOW_PATH_PRESSURE && self.pressure() <= MAX_PRESSURE;
        if has_registers && !clobbers_registers(&step.inst.op) {
            for &arg in step.args {
                if self.plan.constants[arg].is_none() {
                    self.fetch(arg);
                }
            }
        }
        if may_collect && !allocation::is_inline(&step.inst.op) {
            self.young.clear();
        }
        self.instrument_operands(step);
    }

    /// Forgets the operands that `step` uses last.
    pub(super) fn release_operands(&mut self, step: Step) {
        for value in self.plan.live_ranges.last_uses(step.point) {
            self.live.remove(self.number(value));
            self.locations.set(value, Location::SLOT);
        }
    }

    /// Spills the values that are live across the call at `step`.
    pub(super) fn spill_across_call(&mut self, step: Step) {
        let mut last_uses: Vec<Value> = self.plan.live_ranges.last_uses(step.point).collect();
        last_uses.sort_unstable();
        self.spill_all_but(&last_uses);
    }

    /// After a call, what has been spilled is in its slot alone.
    pub(super) fn forget_registers(&mut self) {
        self.locations.retain(|_, location| !location.is_spilled);
    }

    /// Spills each live value that has a slot, apart from the sorted `exceptions`.
    fn spill_all_but(&mut self, exceptions: &[Value]) {
        self.locations.retain(|value, location| {
            if let Some(slot) = self.plan.slots.of(value)
                && exceptions.binary_search(&value).is_err()
            {
                self.spill_area.spill(self.code, *location, slot);
                location.is_spilled = true;
            }
            true
        });
    }

    fn number(&self, value: Value) -> usize {
        let number = self.plan.live_ranges.number(value);
        number.expect("a constant is never defined or released")
    }

    fn pressure(&self) -> usize {
        self.live.len()
    }
}
