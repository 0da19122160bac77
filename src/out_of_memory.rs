//! Ends the `hrac` command with a message and the status 1 when its memory runs out.
//!
//! Rust would abort. Only a binary may choose otherwise, so this is no part of the library.

use std::alloc::{GlobalAlloc, Layout};
use std::sync::atomic::{AtomicBool, Ordering};
use std::{mem, ptr};

use libc::{c_int, c_void, siginfo_t, ucontext_t};

/// An allocator that never returns a failure.
pub(crate) struct ExitOnFailure<A>(pub(crate) A);

// SAFETY: each method passes its arguments to `A`, and gives its result unchanged if it returns.
unsafe impl<A: GlobalAlloc> GlobalAlloc for ExitOnFailure<A> {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        // SAFETY: the caller keeps the contract of this same method.
        or_exit(unsafe { self.0.alloc(layout) })
    }

    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        // SAFETY: as in `alloc`.
        or_exit(unsafe { self.0.alloc_zeroed(layout) })
    }

    unsafe fn realloc(&self, old: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        // SAFETY: as in `alloc`.
        or_exit(unsafe { self.0.realloc(old, layout, size) })
    }

    unsafe fn dealloc(&self, old: *mut u8, layout: Layout) {
        // SAFETY: as in `alloc`.
        unsafe { self.0.dealloc(old, layout) }
    }
}

fn or_exit(memory: *mut u8) -> *mut u8 {
    if memory.is_null() {
        exit("error: the compiler is out of memory\n");
    }
    memory
}

/// Treats a full stack as a lack of memory. It is one: the limit on nesting fits the compiler's own
/// stack, which is smaller only if the system has no room for it.
pub(crate) fn exit_on_stack_overflow() {
    let handler: extern "C" fn(c_int, *mut siginfo_t, *mut c_void) = on_fault;
    // SAFETY: zeroes are a valid `sigaction`, and the handler has the type that `SA_SIGINFO` asks
    // for. It runs on the spare stack that Rust gives each thread for a handler of its own.
    unsafe {
        let mut action: libc::sigaction = mem::zeroed();
        action.sa_sigaction = handler as libc::sighandler_t;
        action.sa_flags = libc::SA_SIGINFO | libc::SA_ONSTACK | libc::SA_RESETHAND;
        libc::sigaction(libc::SIGSEGV, &action, ptr::null_mut());
    }
}

/// A frame is touched page by page as it is made, so an overflow is this near the stack pointer.
const MAX_OVERFLOW_DISTANCE: usize = 64 << 10;

/// Any other fault happens again on return, and then has its default effect.
extern "C" fn on_fault(_: c_int, information: *mut siginfo_t, context: *mut c_void) {
    // SAFETY: the kernel passes both, and fills in the address for this signal.
    let (address, context) = unsafe { ((*information).si_addr(), &*context.cast::<ucontext_t>()) };
    #[cfg(target_arch = "x86_64")]
    let stack_pointer = context.uc_mcontext.gregs[libc::REG_RSP as usize];
    #[cfg(target_arch = "aarch64")]
    let stack_pointer = context.uc_mcontext.sp;
    if address.addr().abs_diff(stack_pointer as usize) < MAX_OVERFLOW_DISTANCE {
        exit("error: the compiler is out of memory for its stack\n");
    }
}

/// It allocates nothing and takes no lock, so any thread may call it at any moment.
fn exit(message: &str) -> ! {
    static IS_EXITING: AtomicBool = AtomicBool::new(false);
    while IS_EXITING.swap(true, Ordering::SeqCst) {
        // SAFETY: it only waits, here for the thread that is ending the process.
        unsafe { libc::pause() };
    }
    // SAFETY: the pointer and the length are those of `message`, and `_exit` runs no other code.
    unsafe {
        libc::write(libc::STDERR_FILENO, message.as_ptr().cast(), message.len());
        libc::_exit(1)
    }
}
