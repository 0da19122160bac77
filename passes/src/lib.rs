//! The analyses and transforms of hrac, and the manager that runs them.
//!
//! This crate knows the IR, and nothing of Scheme syntax or of machine code.

mod budgets;
pub mod heap;
pub mod manager;
mod optimise;
mod pass;
mod pipeline;

pub use budgets::Budgets;
pub use pass::{Analysis, Context, Pass};
pub use pipeline::{Mode, OptLevel, all_passes, default_pipeline};
