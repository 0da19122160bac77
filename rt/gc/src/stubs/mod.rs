//! The entry points that need registers or a stack that Rust cannot name.
//!
//! Each target's file defines the same symbols; [`hrac_abi::symbols`] describes those that
//! generated code calls.

mod continuations;

use std::arch::global_asm;
use std::mem::offset_of;

use hrac_abi::layout::{Tag, Value};
use hrac_abi::{AllocationSite, Context, MARK_SHIFT, Program};

use crate::collector::{self, remembered};
use crate::embedder::{EMBEDDER, Embedder, Fault, Settings, embedder, fail};
use crate::heap::{holes, marks};
use crate::object::Header;
use crate::program::{self, PROGRAM};
use crate::stack::{Stack, barriers, catches, underflow};

unsafe extern "C" {
    /// Moves to the stack at `top`, runs `main` there, and ends the program.
    fn hrac_enter(main: usize, top: usize) -> !;
}

/// Makes the heap and the stack, and runs `program` there.
///
/// # Safety
///
/// The compiler must have made the program, and none may be running.
pub unsafe fn run(
    program: &'static Program,
    embedder: &'static Embedder,
    settings: &Settings,
) -> ! {
    PROGRAM.get_or_init(|| program);
    EMBEDDER.get_or_init(|| embedder);
    let Some(stack) = Stack::new(settings.max_stack) else {
        fail(Fault::Other(format_args!("no memory for the stack")));
    };
    let top = stack.top();
    collector::start(program, settings, stack);
    // SAFETY: the stack is new, and the code is the program's entry.
    unsafe { hrac_enter(program.main, top) }
}

/// What `hrac_refill` calls when the holes at hand are too small, or the site is diverted.
///
/// # Safety
///
/// Only that stub may call it.
unsafe extern "C" fn refill(bytes: usize, site: AllocationSite) {
    (embedder().before_refill)();
    // SAFETY: the stub has recorded its frame.
    unsafe { collector::refill(bytes, site) };
}

/// What `hrac_remember` calls when the log is full.
extern "C" fn grow_log() {
    collector::grow_log();
}

/// What `hrac_exit` calls, and `hrac_enter` when the program returns.
extern "C" fn exit_with(status: Value) -> ! {
    (embedder().exit)(status.as_fixnum().unwrap_or_default() as i32)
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
    segment_start = const offset_of!(Header, start) - Tag::Atom as usize,
    atom_tag = const Tag::Atom as u8,
    segment_size = const size_of::<Header>(),
    segment_next = const offset_of!(Header, next),
    segment_return_address = const offset_of!(Header, return_address),
    restore = sym continuations::restore,
);
