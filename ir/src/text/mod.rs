//! The text form of a module, which `docs/internals/ir.md` describes.
//!
//! People store this text, so whatever one release prints, every later release must parse. A new
//! op or keyword keeps the version; a change to the meaning of existing text needs a new one.

mod names;
mod parse;
mod print;
mod words;

pub use names::ValueNames;
pub use parse::parse;
pub(crate) use print::describe;

/// The version in the header of what is printed, and the newest that is parsed.
const VERSION: u32 = 1;

/// Starts a comment that is one of [`Function::notes`](crate::Function::notes).
const NOTE: &str = ";>";
