//! The running program, and the variables that it shares with the runtime.

use std::cell::{Cell, OnceCell};
use std::ptr;

use hrac_abi::layout::Value;
use hrac_abi::{Context, Program};

use crate::global::Global;

#[unsafe(export_name = "hrac_context")]
pub(crate) static CONTEXT: Global<Context> = Global(Context {
    limit: Cell::new(0),
    bump: Cell::new(0),
    frame: Cell::new(0),
    arguments: Cell::new(ptr::null_mut()),
    nulls_executed: Cell::new(0),
    breaking_marks: Cell::new(0),
    group_sizes: [const { Cell::new(0) }; _],
});

pub(crate) static PROGRAM: Global<OnceCell<&Program>> = Global(OnceCell::new());

/// The tables that the compiler put in the program's image.
#[inline]
pub fn program() -> &'static Program {
    PROGRAM.get().expect("the program has started")
}

/// How many nulls a checked build has stored or made.
pub fn nulls_executed() -> u64 {
    CONTEXT.nulls_executed.get()
}

/// Tells generated code where to put the arguments that fit in no register.
///
/// # Safety
///
/// The buffer must have room for [`Program::max_arguments`], until another replaces it.
pub unsafe fn set_arguments(buffer: *mut Value) {
    CONTEXT.arguments.set(buffer);
}
