//! What `hrac explain` reports, and the liveness that it rests on.

pub use crate::analysis::Liveness;
pub use crate::automata::Paths;
pub use crate::explain::{Explanation, explain};
// These serve the `hrac` command alone.
#[doc(hidden)]
pub use crate::explain::{Build, describe_cutoffs, explain_build, retention, vocabulary};
