//! The entry point, which sets up each part of the runtime and then runs the program.

mod malloc;
mod memory_limits;
mod settings;

use std::ffi::{c_char, c_int};
use std::panic;

use hrac_abi::Program;
use hrac_gc::{Embedder, Fault};
use hrac_profile::statistics;

use crate::exit::{self, fatal};
use crate::{arguments, files};
use settings::{Settings, Size};

static EMBEDDER: Embedder = Embedder {
    exit: exit::exit,
    fail,
    before_refill: arguments::shrink,
};

#[unsafe(no_mangle)]
extern "C" fn hrac_start_profiler(program: &'static Program) {
    hrac_profile::start(program).unwrap_or_else(|message| fatal(message));
}

/// # Safety
///
/// Only the program's `main` may call it.
#[unsafe(no_mangle)]
unsafe extern "C" fn hrac_main(_: c_int, _: *const *const c_char, program: &'static Program) -> ! {
    panic::set_hook(Box::new(|panic| {
        fatal(format_args!("a bug in the runtime: {panic}"))
    }));
    files::reserve_standard_descriptors();
    for signal in [libc::SIGPIPE, libc::SIGXFSZ] {
        // SAFETY: ignoring these signals only turns them into errors of `write`.
        unsafe { libc::signal(signal, libc::SIG_IGN) };
    }
    let settings = Settings::from_environment().unwrap_or_else(|message| fatal(message));
    if let Some(path) = settings.statistics {
        statistics::start(path, settings.collector.max_pause, settings.find_peak)
            .unwrap_or_else(|message| fatal(message));
    }
    arguments::reserve(program.max_arguments);
    // SAFETY: the caller says that this is the compiler's program, and that it has yet to run.
    unsafe { hrac_gc::run(program, &EMBEDDER, &settings.collector) }
}

fn fail(fault: Fault) -> ! {
    let (what, cap, variable) = match fault {
        Fault::HeapExhausted(cap) => ("heap exhausted", Size(cap), "HRAC_MAX_HEAP"),
        Fault::StackOverflow(cap) => ("stack overflow", Size(cap), "HRAC_MAX_STACK"),
        Fault::OutOfMemory => exit::out_of_memory(),
        Fault::Other(message) => fatal(message),
    };
    fatal(format_args!(
        "{what}: the limit is {cap}; set {variable} to raise it"
    ))
}
