//! Gathers the figures of a run, and writes them where `HRAC_STATS` says.

mod curve;
mod json;
pub(crate) mod lifetimes;
mod pauses;

use std::fs::File;
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use crate::abi::Program;
use crate::global::Global;
use crate::heap::{Usage, holes};
use crate::program::{self, CONTEXT};
use crate::system;
use json::Json;
use pauses::{Collection, Pauses};

const FORMAT_VERSION: usize = 1;

/// None unless they were asked for.
static STATISTICS: Global<Option<Statistics>> = Global::new(None);

struct Statistics {
    path: PathBuf,
    file: File,
    start: Instant,
    pauses: Pauses,
    /// The target of `HRAC_MAX_PAUSE`, and how many pauses have passed it.
    pause_target: Option<(usize, usize)>,
    full_collections: usize,
    peak_live_bytes: usize,
    /// The least and the most that the peak of the live heap can have been.
    live_floor: usize,
    live_ceiling: usize,
    /// The bytes that had been freed when the last collection ended.
    freed: usize,
    peak_heap_bytes: usize,
    is_exhausted: bool,
}

/// Opens the file at once, so that a bad path does not cost a whole run.
pub(crate) fn start(path: PathBuf, max_pause: Option<Duration>) -> Result<(), String> {
    let statistics = Statistics {
        file: File::create(&path).map_err(|cause| cannot_write(&path, cause))?,
        path,
        start: Instant::now(),
        pauses: Pauses::default(),
        pause_target: max_pause.map(|target| (target.as_nanos() as usize, 0)),
        full_collections: 0,
        peak_live_bytes: 0,
        live_floor: 0,
        live_ceiling: 0,
        freed: 0,
        peak_heap_bytes: 0,
        is_exhausted: false,
    };
    STATISTICS.with(|slot| *slot = Some(statistics));
    Ok(())
}

/// The time since the program started. Without statistics it is zero, and reads no clock.
pub(crate) fn elapsed_ns() -> usize {
    with(|statistics| statistics.elapsed()).unwrap_or(0)
}

pub(crate) fn note_heap(usage: Usage) {
    with(|statistics| statistics.peak_heap_bytes = statistics.peak_heap_bytes.max(usage.resident));
}

/// Records that the program ends for want of heap.
pub(crate) fn note_exhaustion() {
    with(|statistics| statistics.is_exhausted = true);
}

/// Records that the live heap reaches this size.
pub(crate) fn note_live_floor(bytes: usize) {
    with(|statistics| statistics.live_floor = statistics.live_floor.max(bytes));
}

/// Records a collection that ends now.
pub(crate) fn note_collection(start_ns: usize, full: bool, usage: Usage) {
    with(|statistics| {
        let pause_ns = statistics.elapsed() - start_ns;
        if let Some((target, misses)) = &mut statistics.pause_target {
            *misses += usize::from(pause_ns > *target);
        }
        statistics.pauses.add(Collection {
            start_ns,
            pause_ns,
            allocated_bytes: holes::allocated_bytes(),
            live_bytes: usage.live,
            heap_bytes: usage.resident,
            full,
        });
        statistics.live_ceiling = statistics.ceiling();
        statistics.freed = holes::allocated_bytes().saturating_sub(usage.live);
        if full {
            statistics.full_collections += 1;
            statistics.peak_live_bytes = statistics.peak_live_bytes.max(usage.live);
        }
    });
}

/// Writes the file. Only the first call does, since a failure on the way leads here again.
pub(crate) fn finish() -> Result<(), String> {
    let statistics = STATISTICS.with(Option::take);
    statistics.map_or(Ok(()), |statistics| statistics.write(program::current()))
}

fn with<R>(action: impl FnOnce(&mut Statistics) -> R) -> Option<R> {
    STATISTICS.with(|slot| slot.as_mut().map(action))
}

impl Statistics {
    fn elapsed(&self) -> usize {
        self.start.elapsed().as_nanos() as usize
    }

    fn ceiling(&self) -> usize {
        self.live_ceiling
            .max(holes::allocated_bytes().saturating_sub(self.freed))
    }

    fn write(mut self, program: &'static Program) -> Result<(), String> {
        let figures = [
            ("format_version", FORMAT_VERSION),
            ("run_ns", self.elapsed()),
            ("allocated_bytes", holes::allocated_bytes()),
            ("collections", self.pauses.count),
            ("full_collections", self.full_collections),
            ("peak_live_bytes", self.peak_live_bytes),
            ("peak_live_at_least_bytes", self.live_floor),
            ("peak_live_at_most_bytes", self.ceiling()),
            ("peak_heap_bytes", self.peak_heap_bytes),
            ("peak_rss_bytes", system::peak_resident_bytes().unwrap_or(0)),
            ("gc_total_ns", self.pauses.total_ns),
            ("pause_median_ns", self.pauses.percentile(50)),
            ("pause_p99_ns", self.pauses.percentile(99)),
            ("pause_max_ns", self.pauses.longest_ns),
        ];
        let mut members = Vec::from(figures.map(|(key, figure)| (key, figure.into())));
        if let Some((target, misses)) = self.pause_target {
            members.push(("pause_target_ns", target.into()));
            members.push(("pauses_over_target", misses.into()));
        }
        members.push(("heap_exhausted", Json::Boolean(self.is_exhausted)));
        if program.has(Program::CHECKED) {
            let nulls = CONTEXT.with(|context| context.nulls_executed);
            members.push(("nulls_executed", Json::Number(nulls.into())));
        }
        members.push(("history", self.pauses.history()));
        if program.has(Program::PROFILE) {
            members.push(("profile", lifetimes::report(program)));
        }
        let text = format!("{}\n", Json::Object(members));
        let written = self.file.write_all(text.as_bytes());
        written.map_err(|cause| cannot_write(&self.path, cause))
    }
}

fn cannot_write(path: &Path, cause: io::Error) -> String {
    let path = path.display();
    format!("cannot write `{path}`, which HRAC_STATS names: {cause}")
}
