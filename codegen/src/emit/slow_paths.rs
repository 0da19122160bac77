//! The convention of slow paths: they preserve every register, and take operands in memory.
//!
//! An operand that had to be in one particular register, even in a cold block, would make the
//! register allocator split its live range and leave moves on the fast path.

use cranelift_codegen::ir::{self, InstBuilder};
use hrac_abi::layout::WORD;

use super::{Emitter, PRESERVE_ALL, Register};
use crate::symbol::{Fault, Stub, Symbol};

/// The size of the buffer through which operands pass. The result replaces the first.
pub(crate) const OPERAND_BUFFER_BYTES: usize = 3 * WORD;

impl Emitter<'_> {
    pub(crate) fn call_slow(&mut self, stub: Stub, operands: &[Register]) -> ir::Inst {
        self.store_operands(operands);
        self.call(stub.into(), PRESERVE_ALL, &[], None)
    }

    /// The result of the slow path that has just returned.
    pub(crate) fn slow_result(&mut self, ty: ir::Type) -> Register {
        let buffer = self.address(Symbol::OperandBuffer, 0);
        self.load_as(ty, buffer, 0)
    }

    /// Ends the block with a failure. The operands are the culprit, the site and perhaps a detail.
    pub(crate) fn fail(&mut self, fault: Fault, operands: &[Register]) {
        // The stub preserves no register, but it never returns, so no caller can tell.
        self.call_slow(Stub::Fail(fault), operands);
        self.unreachable();
    }

    /// Opens a slow path, and gives its operands.
    pub(crate) fn begin_slow(&mut self, count: usize) -> Vec<Register> {
        self.begin(PRESERVE_ALL, &[], None);
        self.load_operands(count)
    }

    /// Returns from a slow path, with its result if it has one.
    pub(crate) fn end_slow(&mut self, result: Option<Register>) {
        self.store_operands(result.as_slice());
        self.ins().return_(&[]);
    }

    /// Puts `operands` in the operand buffer.
    pub(crate) fn store_operands(&mut self, operands: &[Register]) {
        let buffer = self.address(Symbol::OperandBuffer, 0);
        for (&operand, offset) in operands.iter().zip((0..).step_by(WORD)) {
            self.store(operand, buffer, offset);
        }
    }

    /// Reads the first `count` words of the operand buffer.
    pub(crate) fn load_operands(&mut self, count: usize) -> Vec<Register> {
        let buffer = self.address(Symbol::OperandBuffer, 0);
        let offsets = (0..).step_by(WORD).take(count);
        offsets.map(|offset| self.load(buffer, offset)).collect()
    }
}
