//! The `hrac` command.

mod out_of_memory;

use mimalloc::MiMalloc;
use out_of_memory::{ExitOnFailure, exit_on_stack_overflow};

/// The compiler makes many small objects, on which the system's allocator is slow.
#[global_allocator]
static ALLOCATOR: ExitOnFailure<MiMalloc> = ExitOnFailure(MiMalloc);

fn main() -> std::process::ExitCode {
    exit_on_stack_overflow();
    hrac::main()
}
