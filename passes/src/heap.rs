//! What `hrac explain` reports, and the liveness that it rests on.

pub use crate::analysis::Liveness;
pub use crate::automata::Paths;
pub use crate::explain::{Explanation, explain};
