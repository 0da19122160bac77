//! The lowering and the optimisations that every mode gets.
//!
//! Each keeps the program's output, its errors with their positions, and its status. None lets
//! data live longer than it did.

mod edit;
mod facts;
mod finish;
mod inline;
mod loops;
mod lower;
mod nesting;
mod scope;
mod simplify;
mod speculate;
mod summary;
mod trim;
mod types;
mod unbox;

pub(crate) use finish::FINISH;
pub(crate) use inline::{INLINE, SPECIALISE_CLOSURES, UNROLL};
pub(crate) use loops::LOOPS;
pub(crate) use lower::LOWER_TO_HEAP;
pub(crate) use simplify::SIMPLIFY;
pub(crate) use speculate::SPECULATE;
pub(crate) use trim::{TRIM, trim};
pub(crate) use types::TYPES;
pub(crate) use unbox::UNBOX;
