//! Turns a fault just past the end of the stack into a run-time error.

use std::cell::OnceCell;
use std::ops::Range;
use std::{mem, ptr};

use libc::{c_int, c_void, siginfo_t};

use crate::embedder::{Fault, fail};
use crate::global::Global;
use crate::system::{self, KIB};

const HANDLER_STACK_SIZE: usize = 256 * KIB;

/// The forbidden addresses, and the size of the stack above them.
static GUARD: Global<OnceCell<(Range<usize>, usize)>> = Global(OnceCell::new());

pub(super) fn install(guard: Range<usize>, size: usize) {
    GUARD.get_or_init(|| (guard, size));
    let stack = libc::stack_t {
        ss_sp: system::map(HANDLER_STACK_SIZE).unwrap_or_else(|| fail(Fault::OutOfMemory))
            as *mut _,
        ss_flags: 0,
        ss_size: HANDLER_STACK_SIZE,
    };
    // SAFETY: zeros are a valid action, and the handler has the signature that its flags ask for.
    unsafe {
        let mut action: libc::sigaction = mem::zeroed();
        action.sa_sigaction = on_fault as *const () as usize;
        action.sa_flags = libc::SA_SIGINFO | libc::SA_ONSTACK | libc::SA_RESETHAND;
        libc::sigaltstack(&stack, ptr::null_mut());
        libc::sigaction(libc::SIGSEGV, &action, ptr::null_mut());
    }
}

/// Any other fault is a bug. It happens again when this returns, and is left to the system.
extern "C" fn on_fault(_: c_int, information: &siginfo_t, _: *mut c_void) {
    // SAFETY: this signal comes with an address.
    let address = unsafe { information.si_addr() } as usize;
    if let Some((guard, size)) = GUARD.get()
        && guard.contains(&address)
    {
        fail(Fault::StackOverflow(*size));
    }
}
