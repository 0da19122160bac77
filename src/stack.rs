//! Gives the compiler room to recurse.

use std::{panic, thread};

const STACK_BYTES: usize = 1 << 30;

/// Runs `work` on a thread with a stack of 1 GiB, of which only the part in use takes memory.
///
/// The compiler recurses as deeply as the source is nested, which an ordinary stack cannot always
/// hold. If the system refuses such a thread, as under `ulimit -v`, `work` runs on the caller's.
pub fn with_compiler_stack<T: Send>(work: impl FnOnce() -> T + Send) -> T {
    let mut work = Some(work);
    let mut run = || work.take().expect("the work runs once")();
    let joined = thread::scope(|scope| {
        let builder = thread::Builder::new().stack_size(STACK_BYTES);
        let thread = builder.spawn_scoped(scope, &mut run);
        thread.map(|thread| thread.join())
    });
    match joined {
        Ok(Ok(result)) => result,
        Ok(Err(payload)) => panic::resume_unwind(payload),
        Err(_) => run(),
    }
}
