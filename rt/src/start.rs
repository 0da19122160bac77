//! The entry point, which sets up each part of the runtime and then runs the program.

use std::ffi::{c_char, c_int};
use std::panic;

use crate::abi::Program;
use crate::settings::Settings;
use crate::stack::Stack;
use crate::{arguments, collector, exit, files, program, statistics, stubs};

#[unsafe(no_mangle)]
extern "C" fn hrac_main(_: c_int, _: *const *const c_char, program: &'static Program) -> ! {
    panic::set_hook(Box::new(|panic| {
        exit::fatal(format_args!("a bug in the runtime: {panic}"))
    }));
    files::reserve_standard_descriptors();
    for signal in [libc::SIGPIPE, libc::SIGXFSZ] {
        // SAFETY: ignoring these signals only turns them into errors of `write`.
        unsafe { libc::signal(signal, libc::SIG_IGN) };
    }
    let stack_top = prepare(program).unwrap_or_else(|message| exit::fatal(message));
    // SAFETY: the stack is new, and the code is the program's entry.
    unsafe { stubs::hrac_enter(program.main, stack_top) }
}

fn prepare(program: &'static Program) -> Result<usize, String> {
    program::set_current(program);
    let settings = Settings::from_environment()?;
    let stack = Stack::new(program, settings.max_stack)?;
    let top = stack.top();
    collector::start(program, &settings, stack)?;
    if let Some(path) = settings.statistics {
        statistics::start(path, settings.max_pause)?;
    }
    arguments::reserve(program.max_arguments);
    Ok(top)
}
