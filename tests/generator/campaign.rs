//! Checks many batches on all processors, until they are done or one fails.

use std::num::NonZero;
use std::sync::Mutex;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::Relaxed};
use std::thread;
use std::time::{Duration, Instant};

use fastrand::Rng;

use crate::batch::{self, Kind, SOURCE_NAME};
use crate::builds::Build;
use crate::check::Checker;
use crate::generate::Generator;
use crate::shrink::Counterexample;
use crate::tally::Tally;

const PROGRESS_INTERVAL: Duration = Duration::from_secs(10);

/// The kinds of successive batches, over and over.
const KINDS: [Kind; 8] = [
    Kind::Script,
    Kind::Script,
    Kind::Libraries,
    Kind::Script,
    Kind::Evaluated,
    Kind::Mixed,
    Kind::Script,
    Kind::Evaluated,
];

/// Which programs to generate. The same values always give the same programs.
#[derive(Clone, Copy, PartialEq, clap::Args)]
pub(crate) struct Campaign {
    /// How many programs to generate
    #[arg(long, default_value_t = Campaign::SHORT.programs)]
    pub(crate) programs: usize,
    /// Chooses the programs
    #[arg(long, default_value_t = Campaign::SHORT.seed)]
    pub(crate) seed: u32,
    /// How many programs share an executable [default: 100, or 250 in a long run]
    #[arg(long)]
    pub(crate) batch: Option<NonZero<usize>>,
    /// Keep only the programs that re-enter a continuation
    #[arg(long)]
    pub(crate) reentrant: bool,
    /// Make only batches of this kind
    #[arg(long)]
    pub(crate) kind: Option<Kind>,
}

/// Gives the builds of the batch that has a number among those of its kind.
type Builds<'a> = &'a (dyn Fn(Kind, usize) -> Vec<Build> + Sync);

/// A shrunk failure, as text.
pub(crate) struct Finding {
    /// The name and the text of each file that shows it.
    pub(crate) files: Vec<(String, String)>,
    /// The size of the programs, in atoms and lists.
    pub(crate) size: usize,
    /// What went wrong, and how to see it in a directory of the files.
    pub(crate) description: String,
}

impl Campaign {
    /// The one that `cargo test` runs.
    pub(crate) const SHORT: Campaign = Campaign {
        programs: 2000,
        seed: 1,
        batch: None,
        reentrant: false,
        kind: None,
    };

    pub(crate) fn run(self, builds: Builds) -> Result<Tally, Finding> {
        let shared = Shared {
            checker: Checker::default(),
            next_batch: AtomicUsize::new(0),
            failed: AtomicBool::new(false),
            progress: Mutex::new((Tally::default(), Instant::now())),
        };
        let work = || hrac::with_compiler_stack(|| self.work(builds, &shared));
        thread::scope(|scope| {
            let count = thread::available_parallelism().map_or(1, NonZero::get);
            let workers: Vec<_> = (0..count).map(|_| scope.spawn(work)).collect();
            for worker in workers {
                worker.join().expect("the harness works")?;
            }
            Ok(())
        })?;
        Ok(shared.progress.into_inner().expect("no worker panicked").0)
    }

    /// A large batch is cheaper for each program. Small ones give a short run more mixes of features.
    fn batch_size(self) -> usize {
        let usual = if self.programs < 5_000 { 100 } else { 250 };
        self.batch.map_or(usual, NonZero::get)
    }

    /// The kind of a batch, and how many of that kind come before it.
    fn kind_of(self, number: usize) -> (Kind, usize) {
        let kind_at = |number| self.kind.unwrap_or(KINDS[number % KINDS.len()]);
        let kind = kind_at(number);
        (
            kind,
            (0..number)
                .filter(|&earlier| kind_at(earlier) == kind)
                .count(),
        )
    }

    fn work(self, builds: Builds, shared: &Shared) -> Result<(), Finding> {
        let mut generator = Generator::new(self.reentrant);
        while !shared.failed.load(Relaxed) {
            let number = shared.next_batch.fetch_add(1, Relaxed);
            let remaining = self.programs.saturating_sub(number * self.batch_size());
            if remaining == 0 {
                break;
            }
            let mut random = Rng::with_seed(u64::from(self.seed) << 32 | number as u64);
            let (kind, ordinal) = self.kind_of(number);
            let programs = generator.batch(&mut random, kind, remaining.min(self.batch_size()));
            match shared.checker.check(&programs, &builds(kind, ordinal)) {
                Ok(tally) => shared.count(tally),
                Err(failure) if !shared.failed.swap(true, Relaxed) => {
                    eprintln!(
                        "shrinking a difference in batch {number}:\n{}",
                        failure.description
                    );
                    let found = Counterexample {
                        programs,
                        failure,
                        checker: &shared.checker,
                    };
                    return Err(Finding::of(&found.shrink(&mut generator.evaluator)));
                }
                Err(_) => break,
            }
        }
        Ok(())
    }
}

struct Shared {
    checker: Checker,
    next_batch: AtomicUsize,
    failed: AtomicBool,
    /// The tally, and when it was last shown.
    progress: Mutex<(Tally, Instant)>,
}

impl Shared {
    fn count(&self, batch: Tally) {
        let (tally, shown) = &mut *self.progress.lock().expect("no worker panicked");
        tally.add(batch);
        if shown.elapsed() >= PROGRESS_INTERVAL {
            eprintln!("{} programs agree so far", tally.programs());
            *shown = Instant::now();
        }
    }
}

impl Finding {
    /// All the files, each under its name.
    pub(crate) fn text(&self) -> String {
        let files = self.files.iter();
        files
            .map(|(name, text)| format!(";;; {name}\n{text}\n"))
            .collect()
    }

    fn of(
        Counterexample {
            programs, failure, ..
        }: &Counterexample,
    ) -> Finding {
        let last = programs.len() - 1;
        let commands: String = failure
            .builds
            .iter()
            .map(|build| build.commands(last))
            .collect();
        let mut files = vec![(SOURCE_NAME.to_owned(), batch::source(programs))];
        files.extend(batch::inputs(programs));
        Finding {
            files,
            size: programs.iter().map(|program| program.forms.size()).sum(),
            description: commands + &failure.description,
        }
    }
}
