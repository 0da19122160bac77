//! The primitives that cannot be written in Scheme.
