//! The machines that code is made for, and Cranelift's settings for them.

use cranelift_codegen::isa::{self, OwnedTargetIsa};
use cranelift_codegen::settings::{self, Configurable};
use target_lexicon::{Aarch64Architecture, Architecture, Environment, OperatingSystem, Triple};

use crate::{Error, Options};

/// Refuses a target for which there is no runtime.
pub(crate) fn check(target: &Triple) -> Result<(), Error> {
    let known = matches!(
        target.architecture,
        Architecture::X86_64 | Architecture::Aarch64(Aarch64Architecture::Aarch64)
    );
    let has_libc = target.environment == Environment::Gnu || *target == Triple::host();
    if known && has_libc && target.operating_system == OperatingSystem::Linux {
        return Ok(());
    }
    Err(Error::UnsupportedTarget(target.to_string()))
}

/// The back end. It assumes no optional instructions, so output does not depend on the host.
pub(crate) fn isa(options: &Options) -> Result<OwnedTargetIsa, Error> {
    check(&options.target)?;
    let verify = cfg!(debug_assertions) && !options.optimise;
    let mut flags = settings::builder();
    for (name, value) in [
        ("opt_level", "none"),
        ("enable_verifier", if verify { "true" } else { "false" }),
        ("preserve_frame_pointers", "true"),
        ("enable_pinned_reg", "true"),
        ("machine_code_cfg_info", "true"),
        ("unwind_info", "false"),
        ("log2_min_function_alignment", "4"),
        // A huge frame must not step over the guard at the end of the stack.
        ("enable_probestack", "true"),
        ("probestack_strategy", "inline"),
    ] {
        flags.set(name, value).expect("Cranelift has this setting");
    }
    let unsupported = || Error::UnsupportedTarget(options.target.to_string());
    let builder = isa::lookup(options.target.clone()).map_err(|_| unsupported())?;
    let isa = builder.finish(settings::Flags::new(flags));
    isa.map_err(|_| unsupported())
}
