//! Call frame information, by which a debugger finds each function's caller.
//!
//! Frame pointers alone would do, but for the frames that a continuation has moved to the heap. The
//! runtime's `stubs/frames.s` gives the rule for those: the stack pointer is odd, and the bump
//! pointer is the distance to the copy. The last instructions of an epilogue are not described.

use cranelift_object::object::Architecture;
use gimli::write::{
    CallFrameInstruction, CommonInformationEntry, Expression, FrameDescriptionEntry, FrameTable,
};
use gimli::{AArch64, Encoding, Register, X86_64};

/// How a target's functions open their frames.
struct Convention {
    stack_pointer: Register,
    frame_pointer: Register,
    bump_pointer: Register,
    return_address: Register,
    /// How many bytes a call pushes.
    pushed_by_call: i32,
    /// Where the instruction ends that saves the frame pointer, and the one that sets it.
    saved_at: u32,
    set_at: u32,
}

const ON_X86_64: Convention = Convention {
    stack_pointer: X86_64::RSP,
    frame_pointer: X86_64::RBP,
    bump_pointer: X86_64::R15,
    return_address: X86_64::RA,
    pushed_by_call: 8,
    saved_at: 1,
    set_at: 4,
};

const ON_AARCH64: Convention = Convention {
    stack_pointer: AArch64::SP,
    frame_pointer: AArch64::X29,
    bump_pointer: AArch64::X21,
    return_address: AArch64::X30,
    pushed_by_call: 0,
    saved_at: 4,
    set_at: 8,
};

/// The size of the saved frame pointer and return address, at whose end a frame has its address.
const RECORD_BYTES: i32 = 16;

/// Describes the functions with these offsets and sizes.
pub(super) fn table(architecture: Architecture, extents: &[(u64, u32)]) -> FrameTable {
    let convention = match architecture {
        Architecture::Aarch64 => ON_AARCH64,
        _ => ON_X86_64,
    };
    let mut table = FrameTable::default();
    let body = table.add_cie(convention.body());
    let prologue = convention.prologue();
    for &(offset, size) in extents {
        let mut function = FrameDescriptionEntry::new(super::address(offset), size);
        for (at, instruction) in &prologue {
            function.add_instruction(*at, instruction.clone());
        }
        table.add_fde(body, function);
    }
    table
}

impl Convention {
    /// The rules for an open frame. They are long, so all functions share them.
    fn body(&self) -> CommonInformationEntry {
        let encoding = Encoding {
            version: 1,
            ..super::ENCODING
        };
        let mut entry = CommonInformationEntry::new(encoding, 1, -8, self.return_address);
        for (register, depth) in [(self.frame_pointer, 16), (self.return_address, 8)] {
            entry.add_instruction(CallFrameInstruction::Expression(
                register,
                self.saved(depth),
            ));
        }
        entry
    }

    fn prologue(&self) -> Vec<(u32, CallFrameInstruction)> {
        use CallFrameInstruction::{Cfa, CfaExpression, CfaOffset, Restore, SameValue};
        let mut steps = vec![(0, Cfa(self.stack_pointer, self.pushed_by_call))];
        let mut unsaved = vec![self.frame_pointer];
        if self.pushed_by_call == 0 {
            unsaved.push(self.return_address);
        }
        steps.extend(unsaved.iter().map(|&register| (0, SameValue(register))));
        steps.push((self.saved_at, CfaOffset(RECORD_BYTES)));
        steps.push((self.set_at, CfaExpression(self.frame_address())));
        steps.extend(unsaved.iter().map(|&it| (self.set_at, Restore(it))));
        steps
    }

    /// It is the caller's stack pointer too, and so passes on whether that is odd.
    fn frame_address(&self) -> Expression {
        let mut address = Expression::new();
        address.op_breg(self.stack_pointer, 0);
        address.op_constu(1);
        address.op(gimli::DW_OP_and);
        address.op_breg(self.frame_pointer, RECORD_BYTES.into());
        address.op(gimli::DW_OP_plus);
        address
    }

    /// Turns the frame's address into that of the word `depth` bytes below it.
    fn saved(&self, depth: u64) -> Expression {
        let mut address = Expression::new();
        address.op(gimli::DW_OP_dup);
        address.op_constu(1);
        address.op(gimli::DW_OP_and);
        // To find the bump pointer, gdb goes through all the callees. A deep stack cannot afford that.
        let if_in_heap = address.op_bra();
        let otherwise = address.op_skip();
        address.set_target(if_in_heap, address.next_index());
        address.op_breg(self.bump_pointer, 0);
        address.op(gimli::DW_OP_plus);
        address.set_target(otherwise, address.next_index());
        address.op_constu(depth);
        address.op(gimli::DW_OP_minus);
        address
    }
}
