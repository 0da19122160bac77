//! The runtime that hrac links into every program.
//!
//! The compiler uses this crate as a plain library, for what it must agree on with the runtime.
//! With the `runtime` feature it is the runtime itself, and is built as a static library.

pub mod abi;
pub mod layout;
pub mod numeral;

#[cfg(any(test, feature = "runtime"))]
mod natives;
