//! The ways in which a batch is built and run.

use std::num::NonZero;

use hrac::passes::{Budgets, Mode, OptLevel};
use hrac::{Options, Triple};

use crate::batch::{Kind, SOURCE_NAME};
use crate::execute::emulator;
use crate::tally::COUNT_WIDENED_PROGRAMS;

/// The budgets differ in size by five orders of magnitude, so each divisor spends other ones. The
/// last leaves all of them at their least.
const DIVISORS: [usize; 5] = [4, 16, 64, 1_000, 1_000_000];

/// The variables that tell a program when to collect.
pub(crate) type Schedule = &'static [(&'static str, &'static str)];

/// A full collection at every allocation, which gives the guided marker the most to cut.
const FULL: Schedule = &[("HRAC_GC_EVERY", "16")];
/// A young collection at every allocation, so only the write barrier keeps what is stored.
const YOUNG: Schedule = &[("HRAC_YOUNG_GC_EVERY", "16"), ("HRAC_GC_EVERY", "1K")];
/// Several objects are young at once, and may refer to each other.
const SPARSE: Schedule = &[("HRAC_YOUNG_GC_EVERY", "112"), ("HRAC_GC_EVERY", "4K")];
/// Incremental cycles run one after another, in the smallest slices.
const INCREMENTAL: [Schedule; 2] = [
    &[("HRAC_MAX_PAUSE", "1us"), ("HRAC_YOUNG_GC_EVERY", "16")],
    &[("HRAC_MAX_PAUSE", "1us"), ("HRAC_YOUNG_GC_EVERY", "112")],
];

/// The schedules for programs that use `eval`. To expand and analyse a form allocates far more than
/// to run it, and much of that stays live, so these are sparser.
const EVALUATING: [Schedule; 3] = [
    &[("HRAC_GC_EVERY", "24000")],
    &[("HRAC_YOUNG_GC_EVERY", "16000"), ("HRAC_GC_EVERY", "512K")],
    EVALUATING_INCREMENTAL,
];
const EVALUATING_INCREMENTAL: Schedule =
    &[("HRAC_MAX_PAUSE", "1us"), ("HRAC_YOUNG_GC_EVERY", "16000")];

/// How `host.scm` evaluates a file: in the interaction environment, or *apart* in one of its own.
const LOADERS: [&str; 4] = ["eval", "load-apart", "eval-apart", "load"];

/// One executable of a batch, which runs once under each schedule.
#[derive(Clone)]
pub(crate) struct Build {
    pub(crate) options: Options,
    pub(crate) schedules: Vec<Schedule>,
    /// One of [`LOADERS`], if the programs are read from files.
    pub(crate) loader: Option<&'static str>,
}

/// The builds of the batch that has this number among those of its kind.
pub(crate) fn all_builds(base: &Options, kind: Kind, batch: usize) -> Vec<Build> {
    let evaluating = |turn, loader| Build {
        options: options_for_eval(base, turn),
        schedules: vec![EVALUATING[batch % EVALUATING.len()]],
        loader,
    };
    match kind {
        Kind::Script => compiled_builds(base, batch),
        // The libraries make a build several times as slow, so all but the guided ones take turns.
        Kind::Libraries => {
            let mut builds = compiled_builds(base, batch);
            builds.retain(
                |Build {
                     options, schedules, ..
                 }| {
                    options.mode == Mode::Guided && options.budgets == base.budgets
                        || schedules.iter().any(|it| INCREMENTAL.contains(it))
                },
            );
            builds
        }
        Kind::Mixed => vec![evaluating(batch, None)],
        Kind::Evaluated => {
            let loader = LOADERS[batch % LOADERS.len()];
            vec![evaluating(batch / LOADERS.len(), Some(loader))]
        }
    }
}

/// One of [`all_builds`], under incremental marking alone.
pub(crate) fn incremental_build(base: &Options, kind: Kind, batch: usize) -> Vec<Build> {
    let mut builds = all_builds(base, kind, batch);
    let mut build = builds.swap_remove(batch / 2 % builds.len());
    build.schedules = if kind.is_compiled() {
        INCREMENTAL.to_vec()
    } else {
        vec![EVALUATING_INCREMENTAL]
    };
    vec![build]
}

/// A build that can reach `eval` takes seconds, so the modes and levels take turns.
fn options_for_eval(base: &Options, turn: usize) -> Options {
    let mut options = base.clone();
    options.mode = [Mode::Guided, Mode::Guided, Mode::Nulls, Mode::Off][turn / 2 % 4];
    options.level = [OptLevel::O2, OptLevel::O0][turn % 2];
    options
}

/// Variants of `base` in every mode and at both levels, and one with shrunk budgets. What it would
/// take too long to try on every batch goes round with the batch's number.
fn compiled_builds(base: &Options, batch: usize) -> Vec<Build> {
    let build = |level, mode, schedules: &[Schedule]| {
        let mut options = base.clone();
        (options.level, options.mode) = (level, mode);
        let schedules = schedules.to_vec();
        Build {
            options,
            schedules,
            loader: None,
        }
    };
    let any = |offset: usize| [FULL, YOUNG, SPARSE][(batch + offset) % 3];
    let young = |offset: usize| [YOUNG, SPARSE][(batch + offset) % 2];
    let level = [OptLevel::O0, OptLevel::O2][batch % 2];
    let mut shrunk = build(level, Mode::Guided, &[any(0)]);
    let divisor = NonZero::new(DIVISORS[batch % DIVISORS.len()]).expect("no divisor is zero");
    shrunk.options.budgets = Budgets::shrunk_by(divisor);
    shrunk.options.extra_passes.push(COUNT_WIDENED_PROGRAMS);
    let mut builds = vec![
        build(OptLevel::O0, Mode::Off, &[any(0)]),
        build(OptLevel::O0, Mode::Nulls, &[YOUNG]),
        build(OptLevel::O0, Mode::Guided, &[FULL, young(0)]),
        build(OptLevel::O2, Mode::Off, &[any(1)]),
        build(OptLevel::O2, Mode::Nulls, &[any(2)]),
        build(OptLevel::O2, Mode::Guided, &[FULL, young(1)]),
        shrunk,
    ];
    let turn = batch % builds.len();
    let incremental = &mut builds[turn];
    incremental.schedules.push(INCREMENTAL[batch % 2]);
    builds
}

impl Build {
    /// The flags of `hrac build` that make this build.
    pub(crate) fn flags(&self) -> String {
        let options = &self.options;
        let (mode, level) = (options.mode.name(), options.level.name());
        let mut flags = format!("--hra {mode} -O{level} --checked");
        if options.budgets != Budgets::default() {
            flags += &format!(" --shrink-budgets {}", options.budgets.divisor());
        }
        if options.target != Triple::host() {
            flags += &format!(" --target {}", options.target);
        }
        flags
    }

    /// The environment variables of a run.
    pub(crate) fn variables(&self, schedule: Schedule) -> Vec<(&'static str, &'static str)> {
        let loader = self.loader.map(|loader| ("LOADER", loader));
        schedule.iter().copied().chain(loader).collect()
    }

    /// The shell commands that make this build, and run its programs up to the `last`.
    pub(crate) fn commands(&self, last: usize) -> String {
        let mut commands = format!("hrac build {SOURCE_NAME} -o batch {}", self.flags());
        for schedule in &self.schedules {
            let variables = self.variables(schedule).into_iter();
            let settings = variables.map(|(name, value)| format!("{name}={value}"));
            let words: Vec<_> = settings.chain(emulator(&self.options.target)).collect();
            commands += &format!("\n{} ./batch 0 {last}", words.join(" "));
        }
        commands + "\n"
    }
}
