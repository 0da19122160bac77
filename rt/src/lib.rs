//! The runtime that hrac links into every program.

mod natives;
pub mod numeral;
