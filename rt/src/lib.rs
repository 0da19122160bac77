//! The runtime that hrac links into every program.
//!
//! The compiler uses this crate as a plain library, for what it must agree on with the runtime.
//! With the `runtime` feature it is the runtime itself, and is built as a static library.

pub mod abi;
pub mod exact;
pub mod layout;
pub mod numeral;
pub mod unicode;

#[cfg(any(test, feature = "runtime"))]
mod arguments;
#[cfg(any(test, feature = "runtime"))]
mod atoms;
#[cfg(any(test, feature = "runtime"))]
mod collector;
#[cfg(any(test, feature = "runtime"))]
mod failure;
#[cfg(any(test, feature = "runtime"))]
mod files;
#[cfg(any(test, feature = "runtime"))]
mod global;
#[cfg(any(test, feature = "runtime"))]
mod heap;
#[cfg(any(test, feature = "runtime"))]
mod machine;
#[cfg(any(test, feature = "runtime"))]
mod memory_limits;
#[cfg(any(test, feature = "runtime"))]
mod natives;
#[cfg(any(test, feature = "runtime"))]
mod object;
#[cfg(any(test, feature = "runtime"))]
mod program;
#[cfg(any(test, feature = "runtime"))]
mod settings;
#[cfg(any(test, feature = "runtime"))]
mod stack;
#[cfg(any(test, feature = "runtime"))]
mod statistics;
#[cfg(any(test, feature = "runtime"))]
mod stubs;
#[cfg(any(test, feature = "runtime"))]
mod symbols;
#[cfg(any(test, feature = "runtime"))]
mod system;
#[cfg(any(test, feature = "runtime"))]
mod vectors;
