//! The text form of the IR, from end to end.

mod fuzz;
mod round_trip;
#[path = "../support/mod.rs"]
mod support;

/// Text as it was stored when the format had version 1.
const STORED: [&str; 2] = [
    include_str!("../files/ir/version-1-scm.hir"),
    include_str!("../files/ir/version-1-final.hir"),
];
