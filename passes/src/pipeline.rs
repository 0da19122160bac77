//! The list of all passes, and the default pipeline.

use crate::manager::{Error, Instruments, Pass, PassManager, Registry};
use crate::transform::*;

/// How much of the heap reference analysis a build uses.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub enum Mode {
    /// None of it: an object is kept for as long as it is reachable.
    Off,
    /// Compiled code stores null in dead links, and never stores or passes a dead value.
    Nulls,
    /// As `Nulls`, and the marker follows only the links that are live.
    #[default]
    Guided,
}

impl Mode {
    /// What `--hra` calls it.
    pub fn name(self) -> &'static str {
        match self {
            Mode::Off => "off",
            Mode::Nulls => "nulls",
            Mode::Guided => "guided",
        }
    }
}

/// How hard a build tries to make the program fast.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum OptLevel {
    /// The program as it was written.
    O0,
    /// Every optimisation.
    #[default]
    O2,
}

impl OptLevel {
    /// What `-O` calls it.
    pub fn name(self) -> &'static str {
        match self {
            OptLevel::O0 => "0",
            OptLevel::O2 => "2",
        }
    }
}

/// Every pass that can be named on the command line.
pub fn all_passes() -> Vec<Pass> {
    vec![
        LOWER_TO_HEAP,
        LOWER_DIALECTS,
        SIMPLIFY,
        TRIM,
        LOOPS,
        SPECIALISE_CLOSURES,
        INLINE,
        DISPATCH_CLOSURES,
        TYPES,
        UNROLL,
        SPECULATE,
        UNBOX,
        ANNOTATE_LIVENESS,
        ANNOTATE_SHARING,
        ANNOTATE_AVAILABILITY,
        ANNOTATE_NULLS,
        PASS_GLOBALS,
        SPECIALISE_BY_OBJECT,
        SPECIALISE_BY_DEMAND,
        WEAKEN_TABLES,
        NULL_DEAD_VALUES,
        INSERT_NULLS,
        OUTLINE,
        FINISH,
        GUIDE_MARKER,
    ]
}

/// The passes that take a program from the front end to code generation.
pub fn default_pipeline(level: OptLevel, mode: Mode) -> Vec<Pass> {
    let mut passes = vec![LOWER_TO_HEAP];
    if level == OptLevel::O2 {
        // Copies for known closures come first, while a higher-order function is still recursive.
        passes.extend([SIMPLIFY, SPECIALISE_CLOSURES, LOOPS, INLINE]);
        // Types make more calls direct, which gives more to inline, and so sharper types.
        passes.extend([DISPATCH_CLOSURES, TYPES, INLINE, LOOPS, TYPES]);
        // These copy code for speed alone, so they come when nothing else will look at its size.
        passes.extend([UNROLL, SPECULATE, UNBOX]);
    }
    if mode >= Mode::Nulls {
        passes.extend([
            PASS_GLOBALS,
            SPECIALISE_BY_OBJECT,
            SPECIALISE_BY_DEMAND,
            WEAKEN_TABLES,
            NULL_DEAD_VALUES,
            INSERT_NULLS,
        ]);
    }
    passes.extend([OUTLINE, FINISH]);
    if mode == Mode::Guided {
        passes.push(GUIDE_MARKER);
    }
    passes
}

/// The same for a program with custom ops. They are lowered once folds and inlining have seen them.
pub fn pipeline_with_dialects(level: OptLevel, mode: Mode) -> Vec<Pass> {
    let mut passes = default_pipeline(level, mode);
    let inline = passes.iter().position(|pass| pass.name == INLINE.name);
    passes.insert(inline.unwrap_or(0) + 1, LOWER_DIALECTS);
    passes
}

impl Registry {
    /// The compiler's own passes, with their options.
    pub fn builtin() -> Registry {
        let passes = all_passes().into_iter();
        let plain = passes.fold(Registry::default(), Registry::with_pass);
        plain
            .with_pass(Conversion::default())
            .with_pass(Inline::default())
            .with_pass(SpecialiseClosures::default())
            .with_pass(Unroll::default())
    }
}

impl PassManager {
    /// Fails if `instruments` names a pass that is neither built in nor one of `passes`.
    pub fn new(passes: Vec<Pass>, instruments: Instruments) -> Result<PassManager, Error> {
        PassManager::among(Registry::builtin(), passes.into(), instruments)
    }
}
