//! File tests.

fn main() {}
