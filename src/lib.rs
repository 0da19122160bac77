//! The hrac driver.
