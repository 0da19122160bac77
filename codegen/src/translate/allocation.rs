//! Inline allocation. A run of allocations in one block shares one check of the limit.
//!
//! A collection can then only happen at the first of them, so the first's guide is the one used.

use cranelift_codegen::ir::InstBuilder;
use cranelift_codegen::ir::types::I64;
use hrac_ir::{Effects, Op, Prim, Shape};
use hrac_rt::layout::{GRANULE, Tag, Value as Word, WORD, compound_size};

use super::{Step, Translator};
use crate::emit::Register;
use crate::plan::clobbers_registers;
use crate::symbol::Stub;

/// A larger group would pass over the small gaps that a sweep leaves.
const MAX_GROUP_BYTES: usize = 256;

/// Memory that has been taken and not yet filled: the `bytes` before `end`.
#[derive(Clone, Copy)]
pub(super) struct Room {
    end: Register,
    bytes: usize,
}

/// Whether `op` takes its memory without a call.
pub(super) fn is_inline(op: &Op) -> bool {
    matches!(op, Op::Alloc(_) | Op::Prim(Prim::Box | Prim::Vector))
}

impl Translator<'_, '_> {
    pub(super) fn allocate(&mut self, step: Step) -> Register {
        let size = size(step);
        let Room { end, bytes } = self.room.take().unwrap_or_else(|| self.take_room(step));
        self.room = (bytes > size).then(|| Room {
            end,
            bytes: bytes - size,
        });
        let (tag, header) = match step.inst.op {
            Op::Alloc(Shape::PAIR) => (Tag::Pair, None),
            Op::Alloc(shape) => (self.code.tag_of(shape), Some(self.code.shape(shape))),
            Op::Prim(Prim::Box) => (Tag::Flonum, None),
            _ => {
                let length = Word::fixnum(step.args.len() as i64);
                (Tag::Vector, Some(self.code.immediate(length)))
            }
        };
        let start = -(bytes as i32);
        let mut offsets = (start..start + size as i32).step_by(WORD);
        if let Some(header) = header {
            self.code.store(header, end, start);
            offsets.next();
        }
        for (&field, offset) in step.args.iter().zip(&mut offsets) {
            let field = self.read(field);
            self.code.store(field, end, offset);
        }
        if let Some(spare) = offsets.next().filter(|_| header.is_some()) {
            let zero = self.code.word(0);
            self.code.store(zero, end, spare);
        }
        self.fresh.extend(step.inst.result);
        self.code.offset(end, i64::from(start) + tag as i64)
    }

    /// Takes the memory for the group that starts at `step`.
    fn take_room(&mut self, step: Step) -> Room {
        let bytes = self.group_bytes(step);
        let (ready, refill) = (self.code.label(), self.code.cold_label());
        let (end, is_full) = self.code.probe_heap(bytes);
        (self.code.ins()).brif(is_full, refill, &[], ready, &[end.into()]);

        self.code.switch_to(refill);
        self.with_roots(step, |this| this.code.call_slow(Stub::Refill(bytes), &[]));
        let end = self.code.bumped(bytes);
        self.code.jump(ready, &[end]);

        self.code.switch_to(ready);
        let end = self.code.parameter(ready, I64);
        self.code.ins().set_pinned_reg(end);
        self.fresh.clear();
        Room { end, bytes }
    }

    fn group_bytes(&self, first: Step) -> usize {
        let mut bytes = size(first);
        let mut point = first.point.next();
        // A profile dates each object by the memory that has been taken when it is made.
        let groups = !self.code.program.options.profile;
        while let Some(inst) = self.function.inst(point).filter(|_| groups) {
            if is_inline(&inst.op) {
                match bytes + size(self.step(point)) {
                    total @ ..=MAX_GROUP_BYTES => bytes = total,
                    _ => break,
                }
            } else if inst.op.effects().contains(Effects::COLLECTS) || clobbers_registers(&inst.op)
            {
                break;
            }
            point = point.next();
        }
        bytes
    }
}

fn size(step: Step) -> usize {
    match step.inst.op {
        Op::Alloc(Shape::PAIR) | Op::Prim(Prim::Box) => GRANULE,
        _ => compound_size(step.args.len()),
    }
}
