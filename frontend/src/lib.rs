//! Scheme source to hrac's IR, and the standard library.
