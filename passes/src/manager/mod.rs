//! Runs passes in order, with instruments around them.
