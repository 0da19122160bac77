//! The ways in which a batch is built and run.

use std::num::NonZero;

use hrac::passes::{Budgets, Mode, OptLevel};
use hrac::{Options, Triple};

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

/// One executable of a batch, which runs once under each schedule.
#[derive(Clone)]
pub(crate) struct Build {
    pub(crate) options: Options,
    pub(crate) schedules: Vec<Schedule>,
}

/// Variants of `base` in every mode and at both levels, and one with shrunk budgets. What it would
/// take too long to try on every batch goes round with the batch's number.
pub(crate) fn all_builds(base: &Options, batch: usize) -> Vec<Build> {
    let build = |level, mode, schedules: &[Schedule]| {
        let mut options = base.clone();
        (options.level, options.mode) = (level, mode);
        let schedules = schedules.to_vec();
        Build { options, schedules }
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

/// The one of [`all_builds`] that has its turn at incremental marking, with no other schedule.
pub(crate) fn incremental_build(base: &Options, batch: usize) -> Vec<Build> {
    let mut builds = all_builds(base, batch);
    let options = builds.swap_remove(batch % builds.len()).options;
    let schedules = INCREMENTAL.to_vec();
    vec![Build { options, schedules }]
}

impl Build {
    /// The shell commands that make this build of `FILE`, and run its programs up to the `last`.
    pub(crate) fn commands(&self, last: usize) -> String {
        let options = &self.options;
        let (mode, level) = (options.mode.name(), options.level.name());
        let mut commands = format!("hrac build FILE -o batch --hra {mode} -O{level} --checked");
        if options.budgets != Budgets::default() {
            commands += &format!(" --shrink-budgets {}", options.budgets.divisor());
        }
        if options.target != Triple::host() {
            commands += &format!(" --target {}", options.target);
        }
        for schedule in &self.schedules {
            let settings = schedule.iter().map(|(name, size)| format!("{name}={size}"));
            let words: Vec<_> = settings.chain(emulator(&options.target)).collect();
            commands += &format!("\n{} ./batch 0 {last}", words.join(" "));
        }
        commands + "\n"
    }
}
