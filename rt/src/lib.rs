//! The runtime that hrac links into every program.
//!
//! ```
//! use hrac_rt::layout::Value;
//!
//! assert_eq!(Value::fixnum(21).as_fixnum(), Some(21));
//! assert_eq!(Value::FALSE.as_fixnum(), None);
//! ```
//!
//! The compiler uses this crate as a plain library, for what it must agree on with the runtime.
//! With the `runtime` feature it is the runtime itself, and is built as a static library.
//!
//! Its modules form layers. Each imports only from its own layer and those listed before it.
//!
//! 1. `program`, `object`, `segment` and `heap` read the program's tables, objects and marks.
//! 2. `files`, `symbols`, `identities`, `watched` and `statistics` keep tables outside the heap.
//!    They never collect.
//! 3. `exit` flushes those tables and ends the process.
//! 4. `stack` finds the roots, and `collector` allocates and collects.
//! 5. `atoms`, `arguments`, `continuations`, `natives`, `backtrace`, `failure`, `profiling`,
//!    `stubs` and `start` serve generated code.

pub mod abi;
pub mod census;
pub mod complex;
pub mod exact;
pub mod layout;
pub mod numeral;
pub mod terminal;
pub mod unicode;

#[cfg(any(test, feature = "runtime"))]
pub use natives::{expand, is_stack_low};
#[cfg(any(test, feature = "runtime"))]
pub use watched::take_collected;

#[cfg(any(test, feature = "runtime"))]
mod arguments;
#[cfg(any(test, feature = "runtime"))]
mod atoms;
#[cfg(any(test, feature = "runtime"))]
mod backtrace;
#[cfg(any(test, feature = "runtime"))]
mod collector;
#[cfg(any(test, feature = "runtime"))]
mod continuations;
#[cfg(any(test, feature = "runtime"))]
mod exit;
#[cfg(any(test, feature = "runtime"))]
mod failure;
#[cfg(any(test, feature = "runtime"))]
mod files;
#[cfg(any(test, feature = "runtime"))]
mod global;
#[cfg(any(test, feature = "runtime"))]
mod heap;
#[cfg(any(test, feature = "runtime"))]
mod identities;
#[cfg(any(test, feature = "runtime"))]
mod malloc;
#[cfg(any(test, feature = "runtime"))]
mod memory_limits;
#[cfg(any(test, feature = "runtime"))]
mod natives;
#[cfg(any(test, feature = "runtime"))]
mod object;
#[cfg(any(test, feature = "runtime"))]
mod profiling;
#[cfg(any(test, feature = "runtime"))]
mod program;
#[cfg(any(test, feature = "runtime"))]
mod segment;
#[cfg(any(test, feature = "runtime"))]
mod settings;
#[cfg(any(test, feature = "runtime"))]
mod stack;
#[cfg(any(test, feature = "runtime"))]
mod start;
#[cfg(any(test, feature = "runtime"))]
mod statistics;
#[cfg(any(test, feature = "runtime"))]
mod stubs;
#[cfg(any(test, feature = "runtime"))]
mod symbols;
#[cfg(any(test, feature = "runtime"))]
mod system;
#[cfg(any(test, feature = "runtime"))]
mod utf8;
#[cfg(any(test, feature = "runtime"))]
mod watched;
