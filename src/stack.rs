//! Gives the compiler room to recurse.

use std::{panic, thread};

const STACK_BYTES: usize = 1 << 30;

/// Runs `work` on a thread with a stack of 1 GiB, of which only the part in use takes memory.
///
/// The compiler recurses as deeply as the source is nested, which an ordinary stack cannot always
/// hold. Under `ulimit -v` or `ulimit -d` the stack gets a quarter of the limit at most. If the system
/// refuses the thread, `work` runs on the caller's.
pub fn with_compiler_stack<T: Send>(work: impl FnOnce() -> T + Send) -> T {
    let mut work = Some(work);
    let mut run = || work.take().expect("the work runs once")();
    let joined = thread::scope(|scope| {
        let builder = thread::Builder::new().stack_size(stack_bytes());
        let thread = builder.spawn_scoped(scope, &mut run);
        thread.map(|thread| thread.join())
    });
    match joined {
        Ok(Ok(result)) => result,
        Ok(Err(payload)) => panic::resume_unwind(payload),
        Err(_) => run(),
    }
}

/// The whole stack counts against these limits, used or not, and the heap needs most of them.
fn stack_bytes() -> usize {
    let shares = [libc::RLIMIT_AS, libc::RLIMIT_DATA].map(|resource| {
        let mut limit = libc::rlimit {
            rlim_cur: libc::RLIM_INFINITY,
            rlim_max: libc::RLIM_INFINITY,
        };
        // SAFETY: the call only fills in `limit`.
        unsafe { libc::getrlimit(resource, &mut limit) };
        limit.rlim_cur as usize / 4
    });
    shares.into_iter().fold(STACK_BYTES, usize::min)
}
