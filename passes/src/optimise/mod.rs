//! The lowering and the optimisations that every mode gets.
