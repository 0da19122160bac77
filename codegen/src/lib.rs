//! hrac's IR to native executables, through Cranelift.
//!
//! [`object`] compiles a module and [`link`] joins the result with the embedded runtime. [`clif`]
//! and [`assembly`] show the steps between.
//!
//! Cranelift selects instructions and allocates registers, but its optimiser does not run: the
//! passes have done that work, and this way no load moves past a null and no value outlives its
//! last use. This crate knows nothing of Scheme syntax or of any pass.

mod conventions;
mod emit;
mod error;
mod image;
mod link;
mod listing;
mod machine;
mod object;
mod order;
mod plan;
mod program;
mod stubs;
mod symbol;
mod target;
mod translate;

pub use error::Error;
pub use link::link;
pub use listing::{assembly, clif};
pub use object::object;
pub use target_lexicon::Triple;

/// What code to make.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Options {
    /// The machine that the program is to run on.
    pub target: Triple,
    /// Whether to spend code size and compile time on speed.
    pub optimise: bool,
    /// Whether a null is a poison whose use stops the program, as does the use of freed memory.
    pub checked: bool,
    /// Whether the program tells the runtime of each allocation and each use of an object.
    pub profile: bool,
}

impl Default for Options {
    fn default() -> Options {
        Options {
            target: Triple::host(),
            optimise: true,
            checked: false,
            profile: false,
        }
    }
}
