//! Starts and ends a program, and holds the state that it shares with the runtime.

use std::ffi::{c_char, c_int};
use std::{io, mem, panic, ptr};

use crate::abi::{Context, FAILURE_STATUS, Program};
use crate::collector::Collector;
use crate::global::Global;
use crate::layout::Value;
use crate::settings::Settings;
use crate::stack::Stack;
use crate::{arguments, failure, files, stubs};

/// A length that no heap has room for, yet whose size in bytes does not overflow.
pub(crate) const IMPOSSIBLE_LENGTH: usize = 1 << 48;

#[unsafe(export_name = "hrac_context")]
pub(crate) static CONTEXT: Global<Context> = Global::new(Context {
    limit: 0,
    bump: 0,
    frame: 0,
    arguments: ptr::null_mut(),
    nulls_executed: 0,
});

static PROGRAM: Global<Option<&Program>> = Global::new(None);
static COLLECTOR: Global<Option<Collector>> = Global::new(None);

#[unsafe(no_mangle)]
extern "C" fn hrac_main(_: c_int, _: *const *const c_char, program: &'static Program) -> ! {
    panic::set_hook(Box::new(|panic| {
        failure::fatal(format_args!("a bug in the runtime: {panic}"))
    }));
    files::reserve_standard_descriptors();
    for signal in [libc::SIGPIPE, libc::SIGXFSZ] {
        // SAFETY: ignoring these signals only turns them into errors of `write`.
        unsafe { libc::signal(signal, libc::SIG_IGN) };
    }
    PROGRAM.with(|slot| *slot = Some(program));
    let stack_top = prepare(program).unwrap_or_else(|message| failure::fatal(message));
    // SAFETY: the stack is new, and the code is the program's entry.
    unsafe { stubs::hrac_enter(program.main, stack_top) }
}

fn prepare(program: &'static Program) -> Result<usize, String> {
    let settings = Settings::from_environment()?;
    let stack = Stack::new(program, settings.max_stack)?;
    let top = stack.top();
    let collector = Collector::new(program, &settings, stack)?;
    COLLECTOR.with(|slot| *slot = Some(collector));
    arguments::reserve(program.max_arguments);
    Ok(top)
}

pub(crate) fn program() -> &'static Program {
    PROGRAM.with(|program| program.expect("the program has started"))
}

pub(crate) fn with_collector<R>(action: impl FnOnce(&mut Collector) -> R) -> R {
    COLLECTOR.with(|collector| action(collector.as_mut().expect("the program has started")))
}

/// The address of uninitialised granules. A collection spares `roots`, and all that they reach.
#[inline]
pub(crate) fn allocate(bytes: usize, roots: &[Value]) -> usize {
    if CONTEXT.with(|context| context.bump + bytes > context.limit) {
        with_collector(|collector| collector.refill(bytes, roots));
    }
    CONTEXT.with(|context| {
        context.bump += bytes;
        context.bump - bytes
    })
}

/// Undoes the last `bytes` of the latest allocation.
#[inline]
pub(crate) fn give_back(bytes: usize) {
    CONTEXT.with(|context| context.bump -= bytes);
}

/// What `hrac_refill` calls when the holes at hand are too small.
pub(crate) extern "C" fn refill(bytes: usize) {
    // Generated code fetches its arguments before it allocates.
    arguments::shrink();
    with_collector(|collector| collector.refill(bytes, &[]));
}

/// What `hrac_exit` calls, and `hrac_enter` when the program returns.
pub(crate) extern "C" fn exit_with(status: Value) -> ! {
    exit(status.as_fixnum().unwrap_or_default() as i32)
}

/// Flushes all output as the program ends. Only the first call does, since a failure on the way
/// out leads here again.
pub(crate) fn flush() -> io::Result<()> {
    static FLUSHED: Global<bool> = Global::new(false);
    if FLUSHED.with(|flushed| mem::replace(flushed, true)) {
        return Ok(());
    }
    files::flush_all()
}

/// Flushes all output, writes the statistics, and ends the process.
pub(crate) fn exit(mut status: i32) -> ! {
    let flushed =
        flush().map_err(|cause| format!("cannot write output: {}", files::reason(&cause)));
    let written = COLLECTOR.with(|slot| slot.as_mut().map_or(Ok(()), Collector::finish));
    for message in [flushed, written].into_iter().filter_map(Result::err) {
        failure::report(format_args!("error: {message}"));
        status = FAILURE_STATUS;
    }
    // SAFETY: the call has no preconditions, and nothing is left to flush.
    unsafe { libc::_exit(status) }
}
