//! The lowering and the optimisations that every mode gets.

mod finish;
mod lower;

pub(crate) use finish::FINISH;
pub(crate) use lower::LOWER_TO_HEAP;
