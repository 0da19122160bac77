//! The entry points that need registers or a stack that Rust cannot name.
//!
//! Each target's file defines the same symbols; [`crate::abi::symbols`] describes those that
//! generated code calls.

use std::arch::global_asm;
use std::mem::offset_of;

use crate::abi::{AllocationSite, Context, MARK_SHIFT};
use crate::collector::remembered;
use crate::heap::{holes, marks};
use crate::layout::{Tag, Value};
use crate::segment::Segment;
use crate::stack::{barriers, catches, underflow};
use crate::{arguments, collector, continuations, exit, program};

unsafe extern "C" {
    /// Moves to the stack at `top`, runs `main` there, and ends the program.
    pub(crate) fn hrac_enter(main: usize, top: usize) -> !;
}

/// What `hrac_refill` calls when the holes at hand are too small, or the site is diverted.
extern "C" fn refill(bytes: usize, site: AllocationSite) {
    // Generated code fetches its arguments before it allocates.
    arguments::shrink();
    collector::with(|collector| collector.refill_at(bytes, site));
}

/// What `hrac_remember` calls when the log is full.
extern "C" fn grow_log() {
    collector::with(|collector| collector.grow_log());
}

/// What `hrac_exit` calls, and `hrac_enter` when the program returns.
extern "C" fn exit_with(status: Value) -> ! {
    exit::exit(status.as_fixnum().unwrap_or_default() as i32)
}

global_asm!(
    ".macro function name",
    ".section .text.\\name, \"ax\", %progbits",
    ".globl \\name",
    ".type \\name, %function",
    ".p2align 4",
    "\\name:",
    ".cfi_startproc",
    ".endm",
    ".macro end_function name",
    ".cfi_endproc",
    ".size \\name, . - \\name",
    ".text",
    ".endm",
    include_str!("frames.s"),
    #[cfg(target_arch = "x86_64")]
    include_str!("x86_64.s"),
    #[cfg(target_arch = "aarch64")]
    include_str!("aarch64.s"),
    context = sym program::CONTEXT,
    limit = const offset_of!(Context, limit),
    bump = const offset_of!(Context, bump),
    frame = const offset_of!(Context, frame),
    group_sizes = const offset_of!(Context, group_sizes),
    refill = sym refill,
    exit = sym exit_with,
    holes = sym holes::CURSOR,
    next_hole = const offset_of!(holes::Cursor, next),
    holes_end = const offset_of!(holes::Cursor, end),
    allocated_offset = const offset_of!(holes::Cursor, allocated_offset),
    log = sym remembered::CURSOR,
    log_next = const offset_of!(remembered::Cursor, next),
    log_end = const offset_of!(remembered::Cursor, end),
    grow_log = sym grow_log,
    mark_shift = const MARK_SHIFT,
    remembered = const marks::REMEMBERED,
    pass_barrier = sym barriers::pass,
    barriers = sym barriers::OUTERMOST,
    barrier_size = const size_of::<barriers::Barrier>(),
    barrier_caller = const offset_of!(barriers::Barrier, caller),
    barrier_return_address = const offset_of!(barriers::Barrier, return_address),
    catches = sym catches::CATCHES,
    innermost = const offset_of!(catches::Catches, innermost),
    last_token = const offset_of!(catches::Catches, last_token),
    one = const Value::fixnum(1).bits(),
    closure_tag = const Tag::Closure as u8,
    no_segment = const Value::FALSE.bits(),
    unwind = sym catches::unwind,
    switch_to = sym continuations::switch_to,
    next_segment = sym underflow::NEXT_SEGMENT,
    segment_start = const offset_of!(Segment, start) - Tag::Atom as usize,
    atom_tag = const Tag::Atom as u8,
    segment_size = const size_of::<Segment>(),
    segment_next = const offset_of!(Segment, next),
    segment_frame = const offset_of!(Segment, frame),
    segment_return_address = const offset_of!(Segment, return_address),
    restore = sym continuations::restore,
);
