//! Loads, stores and nulls, with the write barrier.

use std::mem::offset_of;

use cranelift_codegen::ir::InstBuilder;
use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::types::I8;
use hrac_abi::layout::{PAYLOAD_OFFSET, Tag, Value as Word, WORD};
use hrac_abi::{Context, FIRST_WEAK_MARK, MARK_SHIFT, OLD};
use hrac_ir::{Constant, Kinds, Label, Link, Shape, Value};

use super::{Step, Translator};
use crate::emit::{Register, Targets};
use crate::symbol::Stub;

/// An address in memory: a base and a displacement.
pub(super) type Address = (Register, i32);

impl Translator<'_, '_> {
    pub(super) fn load_field(&mut self, object: Value, field: Label) -> Register {
        let object = self.read(object);
        self.code.load(object, self.field_offset(field))
    }

    pub(super) fn store_field(&mut self, object: Value, field: Label, value: Value) {
        let address = (self.read(object), self.field_offset(field));
        self.store_link(object, address, value);
    }

    pub(super) fn nullify(&mut self, step: Step, link: &Link) {
        let done = link.guarded.then(|| self.code.block());
        let mut cell = self.read(step.args[0]);
        for (depth, &field) in link.path.iter().enumerate() {
            if depth > 0 {
                let offset = self.field_offset(link.path[depth - 1]);
                cell = self.code.load(cell, offset);
            }
            match done {
                // Whatever its kinds say, the cell may be a null already.
                Some(done) => {
                    let class = self.code.program.module.class_with(field);
                    self.code.require(cell, Kinds::ANY, class, done);
                }
                None => self.check_use(cell, step.site),
            }
        }
        let last = *link.path.last().expect("a path is never empty");
        let null = self.null(step);
        self.code.store(null, cell, self.field_offset(last));
        if let Some(done) = done {
            self.code.jump(done, &[]);
            self.code.switch_to(done);
        }
    }

    /// Branches on whether a weak pair is broken, or is about to be.
    pub(super) fn is_broken(&mut self, pair: Value, [yes, no]: Targets) {
        let car = self.load_field(pair, Label::CAR);
        let is_broken = self.code.is(car, Word::BROKEN);
        self.code.branch_if(is_broken, yes);
        let marks = self.code.context(offset_of!(Context, breaking_marks));
        let breaking = self.code.cold_block();
        self.code.branch(marks, breaking, no);

        self.code.switch_to(breaking);
        let pair = self.read(pair);
        let index = self.code.ins().ushr_imm_u(pair, i64::from(MARK_SHIFT));
        let address = self.code.ins().iadd(marks, index);
        let mark = self.code.load_as(I8, address, 0);
        let (above, awaited) = (IntCC::UnsignedGreaterThan, i64::from(FIRST_WEAK_MARK));
        let is_stopped = self.code.ins().icmp_imm_u(above, mark, awaited);
        self.code.branch(is_stopped, yes, no);
    }

    pub(super) fn vector_ref(&mut self, args: &[Value]) -> Register {
        let (base, offset) = self.element(args, Tag::Vector, WORD);
        self.code.load(base, offset)
    }

    pub(super) fn vector_set(&mut self, args: &[Value]) -> Option<Register> {
        let address = self.element(args, Tag::Vector, WORD);
        self.store_link(args[0], address, args[2]);
        None
    }

    /// Where the element of `args[0]` at index `args[1]` is, if each takes `size` bytes.
    pub(super) fn element(&mut self, args: &[Value], tag: Tag, size: usize) -> Address {
        let object = self.read(args[0]);
        self.element_of(object, args[1], tag, size)
    }

    pub(super) fn element_of(
        &mut self,
        object: Register,
        index: Value,
        tag: Tag,
        size: usize,
    ) -> Address {
        let first = PAYLOAD_OFFSET as i32 - tag as i32;
        if let Some(Constant::Fixnum(index @ 0..0x100_0000)) = self.plan.constant(index) {
            return (object, first + index as i32 * size as i32);
        }
        let index = self.read(index);
        let bytes = match size.ilog2().checked_sub(Word::FIXNUM_SHIFT) {
            Some(shift) => self.code.ins().ishl_imm_u(index, i64::from(shift)),
            None => self.code.untag_fixnum(index),
        };
        (self.code.ins().iadd(object, bytes), first)
    }

    /// Stores `value` at an address inside `object`, and tells the collector if that is old.
    fn store_link(&mut self, object: Value, (base, offset): Address, value: Value) {
        let word = self.read(value);
        self.code.store(word, base, offset);
        let may_be_young =
            self.function.values[value].ty.is_traced() && self.plan.constants[value].is_none();
        if !may_be_young || self.young.contains(&object) {
            return;
        }
        let (done, remember) = (self.code.block(), self.code.cold_block());
        if self.kinds(value).contains(Kinds::FIXNUM) {
            let is_tagged = self.code.lacks_fixnum_tag(word);
            self.code.branch_unless(is_tagged, done);
        }
        // A flonum is seldom an object. Where the value is seldom a flonum, the slow path asks.
        let kinds = self.kinds(value);
        let skip_flonum = |this: &mut Self| {
            if kinds.contains(Kinds::FLONUM) {
                let may_be_object = this.code.lacks_self_tag(word);
                this.code.branch_unless(may_be_object, done);
            }
        };
        if Kinds::NUMBER.contains(kinds) {
            skip_flonum(self);
        }
        let slot = self.code.offset(base, offset.into());
        let mark_address = self.code.ins().ushr_imm_u(slot, i64::from(MARK_SHIFT));
        let mark = self.code.load_as(I8, mark_address, 0);
        let is_old = self.code.compare(IntCC::Equal, mark, OLD.into());
        self.code.branch(is_old, remember, done);

        self.code.switch_to(remember);
        if !Kinds::NUMBER.contains(kinds) {
            skip_flonum(self);
        }
        let slot = self.code.offset(base, offset.into());
        self.code.call_slow(Stub::Remember, &[slot]);
        self.code.jump(done, &[]);
        self.code.switch_to(done);
    }

    /// The distance of `field` from the tagged word of its object.
    fn field_offset(&self, field: Label) -> i32 {
        let module = self.code.program.module;
        let (tag, first) = match module.labels[field].shape {
            Some(Shape::PAIR) => (Tag::Pair, 0),
            Some(shape) => (self.code.tag_of(shape), PAYLOAD_OFFSET),
            None => (Tag::Vector, PAYLOAD_OFFSET),
        };
        (first + module.field_index(field) * WORD) as i32 - tag as i32
    }
}
