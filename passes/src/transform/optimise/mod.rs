//! The passes that make a program faster. Every mode gets them all.

mod cost;
mod dispatch;
mod inline;
mod loops;
mod simplify;
mod specialise_closures;
mod speculate;
mod types;
mod unbox;
mod unroll;

pub(crate) use dispatch::DISPATCH_CLOSURES;
pub(crate) use inline::{INLINE, Inline};
pub(crate) use loops::LOOPS;
pub(crate) use simplify::SIMPLIFY;
pub(crate) use specialise_closures::{SPECIALISE_CLOSURES, SpecialiseClosures};
pub(crate) use speculate::SPECULATE;
pub(crate) use types::TYPES;
pub(crate) use unbox::UNBOX;
pub(crate) use unroll::{UNROLL, Unroll};
