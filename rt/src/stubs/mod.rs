//! The entry points that need registers or a stack that Rust cannot name.
//!
//! Each target's file defines the same symbols; [`crate::abi::symbols`] describes those that
//! generated code calls.

use std::arch::global_asm;
use std::mem::offset_of;

use crate::abi::{Context, MARK_SHIFT};
use crate::collector::remembered;
use crate::heap::{holes, marks};
use crate::layout::Value;
use crate::machine;
use crate::stack::{barriers, catches};

unsafe extern "C" {
    /// Moves to the stack at `top`, runs `main` there, and ends the program.
    pub(crate) fn hrac_enter(main: usize, top: usize) -> !;
    /// What a function returns to in place of its caller. It is not to be called.
    pub(crate) fn hrac_return_barrier();
    /// Where the callee of `hrac_catch` returns to. It is not to be called.
    pub(crate) fn hrac_catch_return();
}

#[cfg(target_arch = "x86_64")]
macro_rules! source {
    () => {
        include_str!("x86_64.s")
    };
}

#[cfg(target_arch = "aarch64")]
macro_rules! source {
    () => {
        include_str!("aarch64.s")
    };
}

global_asm!(
    ".macro function name",
    ".section .text.\\name, \"ax\", %progbits",
    ".globl \\name",
    ".type \\name, %function",
    ".p2align 4",
    "\\name:",
    ".endm",
    ".macro end_function name",
    ".size \\name, . - \\name",
    ".text",
    ".endm",
    source!(),
    context = sym machine::CONTEXT,
    limit = const offset_of!(Context, limit),
    bump = const offset_of!(Context, bump),
    frame = const offset_of!(Context, frame),
    refill = sym machine::refill,
    exit = sym machine::exit_with,
    holes = sym holes::CURSOR,
    next_hole = const offset_of!(holes::Cursor, next),
    holes_end = const offset_of!(holes::Cursor, end),
    allocated_offset = const offset_of!(holes::Cursor, allocated_offset),
    log = sym remembered::CURSOR,
    log_next = const offset_of!(remembered::Cursor, next),
    log_end = const offset_of!(remembered::Cursor, end),
    grow_log = sym remembered::grow,
    mark_shift = const MARK_SHIFT,
    remembered = const marks::REMEMBERED,
    pass_barrier = sym barriers::pass,
    catches = sym catches::CATCHES,
    innermost = const offset_of!(catches::Catches, innermost),
    last_token = const offset_of!(catches::Catches, last_token),
    one = const Value::fixnum(1).bits(),
    closure_tag = const crate::layout::Tag::Closure as u8,
    unwind = sym catches::unwind,
);
