//! What lets the REPL stop an evaluation, and go on.

use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use hrac_abi::layout::Value;
use libc::c_int;

static INTERRUPTED: AtomicBool = AtomicBool::new(false);

#[unsafe(no_mangle)]
extern "C" fn hrac_note_interrupts() {
    // SAFETY: the handler only uses an atomic, and calls that are safe in a handler.
    unsafe { libc::signal(libc::SIGINT, on_interrupt as *const () as usize) };
}

/// Compiled code never asks about interrupts. If it does not return, a second one ends it.
extern "C" fn on_interrupt(signal: c_int) {
    if INTERRUPTED.swap(true, Relaxed) {
        // SAFETY: both calls are safe in a handler.
        unsafe {
            libc::signal(signal, libc::SIG_DFL);
            libc::raise(signal);
        }
    }
}

#[unsafe(no_mangle)]
extern "C" fn hrac_take_interrupt() -> Value {
    Value::boolean(INTERRUPTED.load(Relaxed) && INTERRUPTED.swap(false, Relaxed))
}

#[unsafe(no_mangle)]
extern "C" fn hrac_stack_is_low() -> Value {
    Value::boolean(hrac_gc::is_stack_low())
}
