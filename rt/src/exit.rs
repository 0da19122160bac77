//! Ends the process, with or without an error, after flushing the output and the statistics.

use std::fmt::Display;
use std::io::{self, Write};
use std::mem;

use crate::abi::FAILURE_STATUS;
use crate::global::Global;
use crate::{files, statistics};

pub(crate) fn exit(mut status: i32) -> ! {
    let flushed =
        flush().map_err(|cause| format!("cannot write output: {}", files::reason(&cause)));
    let written = statistics::finish();
    for message in [flushed, written].into_iter().filter_map(Result::err) {
        report(format_args!("error: {message}"));
        status = FAILURE_STATUS;
    }
    // SAFETY: the call has no preconditions, and nothing is left to flush.
    unsafe { libc::_exit(status) }
}

/// Ends the program with an error that has no position, and that no handler can catch.
#[cold]
pub(crate) fn fatal(message: impl Display) -> ! {
    report(format_args!("error: {message}"));
    exit(FAILURE_STATUS)
}

pub(crate) fn out_of_memory() -> ! {
    fatal(
        "heap exhausted: the system has no more memory; \
         raise the system's limit, and HRAC_MAX_HEAP if it is set",
    )
}

/// Prints a line on standard error, after all output so far. It allocates nothing.
pub(crate) fn report(line: impl Display) {
    // The error at hand matters more than one in writing, and the status says so anyway.
    let _ = flush();
    let _ = writeln!(files::Descriptor::standard(files::STANDARD_ERROR), "{line}");
}

/// Flushes all output. Only the first call does, since a failure on the way out leads here again.
fn flush() -> io::Result<()> {
    static FLUSHED: Global<bool> = Global::new(false);
    if FLUSHED.with(|flushed| mem::replace(flushed, true)) {
        return Ok(());
    }
    files::flush_all()
}
