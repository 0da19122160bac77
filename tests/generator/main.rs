//! Random programs.

fn main() {}
