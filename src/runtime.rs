//! The runtimes that the build script has built, as static libraries.

use crate::Triple;

macro_rules! embedded {
    ($name:literal) => {
        include_bytes!(concat!(env!("OUT_DIR"), "/", $name, ".a"))
    };
}

/// For each architecture, the runtime without the expander and with it. They are empty where the
/// toolchain that built the compiler lacked the target.
static RUNTIMES: [(&str, [&[u8]; 2]); 2] = [
    (
        "x86_64",
        [embedded!("x86_64-hrac-rt"), embedded!("x86_64-hrac-eval")],
    ),
    (
        "aarch64",
        [embedded!("aarch64-hrac-rt"), embedded!("aarch64-hrac-eval")],
    ),
];

/// The smallest runtime that has all the symbols of `object`.
pub(crate) fn runtime_for(object: &[u8], target: &Triple) -> Option<&'static [u8]> {
    let architecture = target.architecture.into_str();
    let (_, runtimes) = RUNTIMES.iter().find(|(name, _)| architecture == *name)?;
    let evaluates = memchr::memmem::find(object, b"hrac_expand\0").is_some();
    Some(runtimes[usize::from(evaluates)]).filter(|runtime| !runtime.is_empty())
}
