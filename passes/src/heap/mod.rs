//! The heap reference analyses, and the passes that act on them.

mod flow;
mod paths;

pub(crate) use flow::Flow;
pub use paths::{Paths, Step};
