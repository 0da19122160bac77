//! hrac's IR to native executables, through Cranelift.
